//go:build unix

package engine

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// prepareUrgent reports whether fd can carry urgent data, as only TCP does.
func prepareUrgent(fd uintptr) bool {
	if _, err := unix.GetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_NODELAY); err != nil {
		return false
	}
	return unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_OOBINLINE, 1) == nil
}

// urgentAhead reports whether an urgent byte is still to be read. A read stops
// short of that byte, so all that the last one returned came before it.
func urgentAhead(socket syscall.RawConn) (ahead bool) {
	_ = socket.Control(func(fd uintptr) { // A closed socket has nothing ahead.
		fds := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLPRI}}
		_, err := unix.Poll(fds, 0)
		// macOS also raises POLLPRI at a hang-up.
		ahead = err == nil && fds[0].Revents == unix.POLLPRI
	})
	return ahead
}

func writeUrgent(socket syscall.RawConn, b byte) (int, error) {
	var sendErr error
	err := socket.Write(func(fd uintptr) bool {
		sendErr = unix.Send(int(fd), []byte{b}, unix.MSG_OOB)
		return !errors.Is(sendErr, unix.EAGAIN)
	})
	if err != nil {
		return 0, err
	}
	if sendErr != nil {
		return 0, os.NewSyscallError("send", sendErr)
	}
	return 1, nil
}
