package engine

import (
	"io"
	"syscall"
)

// urgentSocket returns the socket under a stream, if there is one, with urgent
// data kept in line. Otherwise the kernel would take the DM out of a SYNCH, and
// its IAC would consume the next byte of data.
func urgentSocket(stream io.ReadWriteCloser) syscall.RawConn {
	conn, ok := stream.(syscall.Conn)
	if !ok {
		return nil
	}
	socket, err := conn.SyscallConn()
	if err != nil {
		return nil
	}
	usable := false
	if err := socket.Control(func(fd uintptr) { usable = prepareUrgent(fd) }); err != nil || !usable {
		return nil
	}
	return socket
}
