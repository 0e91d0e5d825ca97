//go:build unix

package pty

import (
	"os"

	"golang.org/x/sys/unix"
)

// Pollable closes master, which creack/pty leaves blocking, and returns a duplicate whose
// reads a deadline or Close can interrupt. Calling Fd on the duplicate makes it blocking
// again, so use SyscallConn.
func Pollable(master *os.File) (*os.File, error) {
	defer master.Close()
	fd, err := unix.FcntlInt(master.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, os.NewSyscallError("fcntl", err)
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		_ = unix.Close(fd)
		return nil, os.NewSyscallError("fcntl", err)
	}
	return os.NewFile(uintptr(fd), master.Name()), nil
}

// Resize sets the size of a pty's window, and leaves its master pollable.
func Resize(master *os.File, cols, rows int) (err error) {
	raw, err := master.SyscallConn()
	if err != nil {
		return err
	}
	size := &unix.Winsize{Col: uint16(cols), Row: uint16(rows)}
	if closed := raw.Control(func(fd uintptr) { err = unix.IoctlSetWinsize(int(fd), unix.TIOCSWINSZ, size) }); closed != nil {
		return closed
	}
	return os.NewSyscallError("ioctl", err)
}
