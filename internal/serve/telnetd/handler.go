//go:build linux || darwin || freebsd

package telnetd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os/exec"
	"path"
	"time"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
	"github.com/teltool/teltool/internal/serve/telnetd/banner"
	"github.com/teltool/teltool/server"
)

// handler does the daemon's own part for each client, and leaves the rest to login.
type handler struct {
	*Config
	running context.Context // ends when the daemon shuts down
	login   server.Login
	command loginCommand
	dns     resolver
}

func newHandler(running context.Context, c *Config) (h *handler, err error) {
	if c.LineMode && !host.CanBeExternal {
		return nil, errors.New("-l: line mode is available on Linux only")
	}
	for _, pattern := range c.AcceptEnv {
		if _, err := path.Match(pattern, ""); err != nil {
			return nil, fmt.Errorf("--accept-env %q: %w", pattern, err)
		}
	}
	h = &handler{Config: c, running: running, dns: net.DefaultResolver}
	if h.command, err = c.loginCommand(); err != nil {
		return nil, err
	}
	h.login = server.Login{
		AcceptEnv: c.AcceptEnv, LineMode: c.LineMode, NoKludge: c.NoKludge, MaxBacklog: c.MaxQueue,
		Timeout: c.LoginTimeout, Anonymous: c.LoginTimeout == 0 && !h.command.isSystemLogin(),
	}
	if !c.NoHostInfo {
		h.login.Banner = h.banner
	}
	if len(c.Debug) > 0 {
		h.login.Trace = h.trace
	}
	h.login.Guard, err = c.guard()
	return h, err
}

func (h *handler) ServeTelnet(s *server.Session) {
	defer context.AfterFunc(h.running, func() { _ = s.Close() })()
	if err := h.setSocketOptions(s.NetConn()); err != nil {
		s.Logger().Warn("cannot set a socket option", "error", err)
	}
	var address netip.Addr
	if tcp, ok := s.RemoteAddr().(*net.TCPAddr); ok {
		address = tcp.AddrPort().Addr().Unmap().WithZone("")
	}
	if h.IPv4 && address.Is6() || h.IPv6 && address.Is4() {
		refuse(s, "this version of IP is not served")
		return
	}
	name := h.lookUp(address)
	if h.ReverseLookup && address.IsValid() && name() == "" {
		refuse(s, fmt.Sprintf("the address %v has no host name", address))
		return
	}
	login := h.login
	login.Command = func(caller server.Caller) *exec.Cmd {
		if len(name()) <= h.HostLength {
			caller.Host = cmp.Or(name(), caller.Host)
		}
		return h.command.command(caller)
	}
	login.ServeTelnet(s)
}

func refuse(s *server.Session, reason string) {
	s.Logger().Warn("refused a client", "reason", reason)
	s.Open(engine.Config{})
	fmt.Fprintf(s, "Refused: %s.\r\n", reason)
}

// lookUp starts to find a name, if one is needed, while the client negotiates.
func (h *handler) lookUp(address netip.Addr) (await func() string) {
	wait := optionalLookupWait
	if h.ReverseLookup {
		wait = requiredLookupWait
	}
	if !address.IsValid() || !h.ReverseLookup && (h.HostLength == 0 || !h.command.needsHost()) {
		return func() string { return "" }
	}
	var name string
	ctx, done := context.WithTimeout(h.running, wait)
	found := make(chan struct{})
	go func() {
		defer close(found)
		defer done()
		name = nameOf(ctx, h.dns, address)
	}()
	return func() string {
		<-found
		return name
	}
}

func (c *Config) trace(s *server.Session, topic, line string) {
	if c.Debug.Has(topic) {
		_ = s.Conn().Post(fmt.Appendf(nil, "td: %s: %s\r\n", topic, line)) // A broken connection ends the session.
	}
}

func (h *handler) banner(caller server.Caller) string {
	var system unix.Utsname
	_ = unix.Uname(&system) // It fails only for a bad pointer.
	text := unix.ByteSliceToString
	return h.Banner.Banner(banner.Facts{
		Host: text(system.Nodename[:]), System: text(system.Sysname[:]), Release: text(system.Release[:]),
		Version: text(system.Version[:]), Machine: text(system.Machine[:]), Line: lineOf(caller), Time: time.Now(),
	})
}
