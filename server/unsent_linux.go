package server

import (
	"net"

	"golang.org/x/sys/unix"
)

// hasUnsent reports whether the client has yet to acknowledge some output.
func hasUnsent(conn net.Conn) bool {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return false
	}
	socket, err := tcp.SyscallConn()
	if err != nil {
		return false
	}
	queued := 0
	// A socket that cannot say has nothing to wait for.
	_ = socket.Control(func(fd uintptr) { queued, _ = unix.IoctlGetInt(int(fd), unix.SIOCOUTQ) })
	return queued > 0
}
