package transport

import (
	"net"
	"syscall"
)

// withQuickAck makes conn acknowledge what it reads without delay. Unless a
// terminal is open, OpenSSH holds back each small packet until the one before
// is acknowledged, which otherwise costs 40 ms a time.
func withQuickAck(conn net.Conn) net.Conn {
	if tcp, ok := conn.(*net.TCPConn); ok {
		if socket, err := tcp.SyscallConn(); err == nil {
			return &quickAckConn{conn, socket}
		}
	}
	return conn
}

type quickAckConn struct {
	net.Conn
	socket syscall.RawConn
}

// Read sets the option each time, since Linux keeps clearing it. Failing to is only slower.
func (c *quickAckConn) Read(p []byte) (int, error) {
	_ = c.socket.Control(func(fd uintptr) { _ = syscall.SetsockoptInt(int(fd), syscall.IPPROTO_TCP, syscall.TCP_QUICKACK, 1) })
	return c.Conn.Read(p)
}
