package engine

import (
	"errors"
	"syscall"
)

const soOOBInline = 0x100

// prepareUrgent keeps urgent bytes in line, but reports false: the runtime's
// overlapped sockets offer no way to send or notice them.
func prepareUrgent(fd uintptr) bool {
	_ = syscall.SetsockoptInt(syscall.Handle(fd), syscall.SOL_SOCKET, soOOBInline, 1) // fd may not be a socket.
	return false
}

func urgentAhead(syscall.RawConn) bool { return false }

func writeUrgent(syscall.RawConn, byte) (int, error) { return 0, errors.ErrUnsupported }
