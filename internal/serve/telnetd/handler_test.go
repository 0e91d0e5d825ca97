//go:build linux

package telnetd

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/netip"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// zone is a DNS in which every address has these names, and each name this address.
type zone map[string]string

func (z zone) LookupAddr(context.Context, string) (names []string, err error) {
	for name := range z {
		names = append(names, name)
	}
	return names, nil
}

func (z zone) LookupNetIP(_ context.Context, _, name string) ([]netip.Addr, error) {
	return []netip.Addr{netip.MustParseAddr(z[name])}, nil
}

func connect(t *testing.T, address string) (near, far net.Conn) {
	t.Helper()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		t.Skip(err) // Some machines have no IPv6.
	}
	defer listener.Close()
	near, err1 := net.Dial("tcp", listener.Addr().String())
	far, err2 := listener.Accept()
	peertest.Check(t, errors.Join(err1, err2))
	t.Cleanup(func() {
		near.Close()
		far.Close()
	})
	return near, far
}

// screen returns all that a client sees.
func screen(t *testing.T, config Config, dns zone) string {
	t.Helper()
	config.NoHostInfo, config.Auth.Mode = true, "off"
	h, err := newHandler(t.Context(), &config)
	peertest.Check(t, err)
	h.dns = dns
	near, far := connect(t, "127.0.0.1:0")
	served := make(chan error)
	go func() { served <- (&server.Server{Handler: h, Logger: slog.New(slog.DiscardHandler)}).ServeConn(far) }()
	client := engine.Client(near, engine.Config{})
	text, err := io.ReadAll(client)
	peertest.Check(t, errors.Join(err, client.Close(), <-served))
	return strings.TrimSpace(string(text))
}

func TestTheHostThatLoginIsGiven(t *testing.T) {
	const refused = "Refused: the address 127.0.0.1 has no host name."
	good := zone{"desk.example.": "127.0.0.1"}
	for _, c := range []struct {
		config Config
		dns    zone
		want   string
	}{
		{Config{HostLength: 12}, good, "desk.example"},
		{Config{HostLength: 11}, good, "127.0.0.1"},
		{Config{HostLength: 0, ReverseLookup: true}, good, "127.0.0.1"},
		{Config{HostLength: 256}, zone{"bank.example.": "192.0.2.1"}, "127.0.0.1"},
		{Config{HostLength: 256}, zone{"-froot": "127.0.0.1", "a b": "127.0.0.1"}, "127.0.0.1"},
		{Config{ReverseLookup: true}, zone{}, refused},
		{Config{ReverseLookup: true}, zone{"bank.example.": "192.0.2.1"}, refused},
		{Config{IPv6: true}, good, "Refused: this version of IP is not served."},
	} {
		c.config.ExecLogin = "echo %h"
		if got := screen(t, c.config, c.dns); got != c.want {
			t.Errorf("with %v got %q, want %q", c.dns, got, c.want)
		}
	}
}

func TestArgumentsForLogin(t *testing.T) {
	ada := server.Caller{Host: "desk", Pty: "/dev/pts/3", Term: "vt100", User: "ada"}
	trusted := ada
	trusted.Principal, trusted.Authorized = "ada@EXAMPLE", true
	const all = "echo %L %t %T %?u{-f %u}{%U} %a"
	for _, c := range []struct {
		config Config
		caller server.Caller
		want   string
	}{
		{Config{Program: "echo"}, ada, "-p -h desk -- ada"},
		{Config{Program: "echo", SecurID: true}, ada, "-p -h desk -s -- ada"},
		{Config{Program: "echo", SecurID: true}, trusted, "-p -h desk -s -f ada"},
		{Config{Program: "echo", BFTP: true}, trusted, "-p -h desk -e /usr/ucb/bftp"},
		{Config{ExecLogin: "echo %U", BFTP: true}, ada, "-e /usr/ucb/bftp"},
		{Config{ExecLogin: all}, ada, "/dev/pts/3 pts/3 vt100 ada"},
		{Config{ExecLogin: all}, trusted, "/dev/pts/3 pts/3 vt100 -f ada ok"},
	} {
		command, err := c.config.loginCommand()
		peertest.Check(t, err)
		if got := strings.Join(command.command(c.caller).Args[1:], " "); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestSocketOptions(t *testing.T) {
	for _, c := range []struct {
		name, address       string
		config              Config
		level, option, want int
	}{
		{"keep-alives", "127.0.0.1:0", Config{}, unix.SOL_SOCKET, unix.SO_KEEPALIVE, 1},
		{"-n", "127.0.0.1:0", Config{NoKeepAlive: true}, unix.SOL_SOCKET, unix.SO_KEEPALIVE, 0},
		{"-S", "127.0.0.1:0", Config{TOS: TOS{0x48, true}}, unix.IPPROTO_IP, unix.IP_TOS, 0x48},
		{"-S on IPv6", "[::1]:0", Config{TOS: TOS{0x48, true}}, unix.IPPROTO_IPV6, unix.IPV6_TCLASS, 0x48},
		{"-debug", "127.0.0.1:0", Config{SocketDebug: true}, unix.SOL_SOCKET, unix.SO_DEBUG, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			probe, conn := connect(t, c.address)
			if err := unix.SetsockoptInt(descriptor(t, probe), c.level, c.option, c.want); err != nil {
				t.Skip(err) // SO_DEBUG needs a privilege.
			}
			peertest.Check(t, c.config.setSocketOptions(conn))
			if got, err := unix.GetsockoptInt(descriptor(t, conn), c.level, c.option); got != c.want {
				t.Errorf("got %d, %v", got, err)
			}
		})
	}
}

func descriptor(t *testing.T, conn net.Conn) int {
	t.Helper()
	file, err := conn.(*net.TCPConn).File()
	peertest.Check(t, err)
	t.Cleanup(func() { file.Close() })
	return int(file.Fd())
}

func TestSyslogGetsEachLevel(t *testing.T) {
	path := filepath.Join(peertest.Dir(t), "log")
	syslogd, err := net.ListenPacket("unixgram", path)
	peertest.Check(t, err)
	defer syslogd.Close()
	logger, closeLog := openSyslog("unixgram", path)
	defer closeLog()
	for level, priority := range map[slog.Level]string{slog.LevelInfo: "<30>", slog.LevelWarn: "<28>", slog.LevelError: "<27>"} {
		logger.Log(t.Context(), level, "hello")
		packet := make([]byte, 512)
		n, _, err := syslogd.ReadFrom(packet)
		if got := string(packet[:n]); !strings.HasPrefix(got, priority) || !strings.HasSuffix(got, "]: level="+level.String()+" msg=hello\n") {
			t.Errorf("got %q, %v", got, err)
		}
	}
}
