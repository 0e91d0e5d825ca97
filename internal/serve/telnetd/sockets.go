//go:build linux || darwin || freebsd

package telnetd

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/serve/listen"
)

// firstActivated is the first descriptor that systemd passes.
const firstActivated = 3

var errNoSocket = errors.New(`standard input is not a socket. Start telnetd from inetd or systemd, or by hand:
  telnetd --listen 127.0.0.1:2323
  telnetd -debug 2323`)

// sockets are what the daemon serves.
type sockets struct {
	listeners []net.Listener
	conns     []net.Conn
}

func (c *Config) openSockets() (s sockets, err error) {
	secure, err := c.TLS.Config()
	if err != nil {
		return s, err
	}
	stdin, isSocket := asSocket(c.Stdin)
	activated, _ := strconv.Atoi(c.Getenv("LISTEN_FDS"))
	switch {
	case c.Listen != "":
		err = s.listen(c)
	case activated > 0 && c.Getenv("LISTEN_PID") == strconv.Itoa(os.Getpid()):
		for fd := firstActivated; fd < firstActivated+activated && err == nil; fd++ {
			file := os.NewFile(uintptr(fd), "descriptor "+strconv.Itoa(fd))
			err = errors.Join(s.adopt(file), file.Close())
		}
	case isSocket:
		err = s.adopt(stdin)
	default:
		err = errNoSocket
	}
	if secure != nil {
		for i, listener := range s.listeners {
			s.listeners[i] = tls.NewListener(listener, secure)
		}
		for i, conn := range s.conns {
			s.conns[i] = tls.Server(conn, secure)
		}
	}
	return s, err
}

func (s *sockets) listen(c *Config) error {
	host, port := listen.Split(c.Listen)
	network := "tcp"
	switch {
	case c.IPv6:
		network, host = "tcp6", cmp.Or(host, "::1")
	case c.IPv4, host == "0.0.0.0": // which Go would otherwise take for IPv6's wildcard too
		network = "tcp4"
	}
	listener, err := net.Listen(network, listen.Address(net.JoinHostPort(host, port), Port))
	if err == nil {
		s.listeners = append(s.listeners, listener)
		listen.Announce(c.Stdout, listener)
	}
	return err
}

// adopt takes a copy of a socket that is either listening or connected.
func (s *sockets) adopt(file *os.File) error {
	listening, err := unix.GetsockoptInt(int(file.Fd()), unix.SOL_SOCKET, unix.SO_ACCEPTCONN)
	if kind, _ := unix.GetsockoptInt(int(file.Fd()), unix.SOL_SOCKET, unix.SO_TYPE); kind != unix.SOCK_STREAM {
		return fmt.Errorf("%s is not a stream socket", file.Name())
	}
	if err == nil && listening != 0 {
		listener, err := net.FileListener(file)
		if err == nil {
			s.listeners = append(s.listeners, listener)
		}
		return err
	}
	conn, err := net.FileConn(file)
	if err == nil {
		s.conns = append(s.conns, conn)
	}
	return err
}

func asSocket(stream any) (*os.File, bool) {
	file, ok := stream.(*os.File)
	if !ok {
		return nil, false
	}
	info, err := file.Stat()
	return file, err == nil && info.Mode()&os.ModeSocket != 0
}

// isClientSocket reports whether a stream is the socket on standard input, as
// all three are under inetd.
func (c *Config) isClientSocket(stream any) bool {
	stdin, ok1 := asSocket(c.Stdin)
	other, ok2 := asSocket(stream)
	if !ok1 || !ok2 {
		return false
	}
	a, err1 := stdin.Stat()
	b, err2 := other.Stat()
	return err1 == nil && err2 == nil && os.SameFile(a, b)
}

// detach redirects the standard streams from the client's socket to /dev/null. A panic
// message then cannot reach the client, and closing the connection really closes it.
func (c *Config) detach() error {
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer null.Close()
	for _, stream := range []any{c.Stderr, c.Stdout, c.Stdin} {
		if file, _ := asSocket(stream); c.isClientSocket(stream) {
			err = errors.Join(err, unix.Dup2(int(null.Fd()), int(file.Fd())))
		}
	}
	return err
}

// setSocketOptions sets the options of a client's socket.
func (c *Config) setSocketOptions(conn net.Conn) error {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return nil
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return err
	}
	control := raw.Control(func(fd uintptr) {
		if c.SocketDebug {
			_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_DEBUG, 1) // Only root may.
		}
		if !c.TOS.given {
			return
		}
		level, option := unix.IPPROTO_IPV6, unix.IPV6_TCLASS
		if local, ok := tcp.LocalAddr().(*net.TCPAddr); ok && local.IP.To4() != nil {
			level, option = unix.IPPROTO_IP, unix.IP_TOS
		}
		err = unix.SetsockoptInt(int(fd), level, option, c.TOS.value)
	})
	return errors.Join(control, err, tcp.SetKeepAlive(!c.NoKeepAlive))
}

// setCloseOnExec stops inherited file descriptors from reaching login programs.
func setCloseOnExec() {
	open, _ := os.ReadDir("/dev/fd") // Without /dev/fd they cannot be listed.
	for _, entry := range open {
		if fd, _ := strconv.Atoi(entry.Name()); fd > unix.Stderr {
			unix.CloseOnExec(fd)
		}
	}
}
