//go:build unix

package console

import (
	"context"
	"errors"
	"io"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// selectLimit is FD_SETSIZE.
const selectLimit = 1024

// newKeySource reads a file only when it has input. So no pending read takes keys meant
// for a subshell or a script, and the file, which the shell shares, can stay blocking.
func newKeySource(stdin io.Reader) keySource {
	file, ok := stdin.(*os.File)
	if !ok {
		return anyKeySource(stdin)
	}
	fd := int(file.Fd())
	return func(ctx context.Context, p []byte) (int, error) {
		if err := awaitInput(ctx, fd); err != nil {
			return 0, err
		}
		n, err := file.Read(p)
		if errors.Is(err, syscall.EIO) { // The terminal has hung up.
			err = io.EOF
		}
		return n, err
	}
}

func awaitInput(ctx context.Context, fd int) error {
	woken, wake, err := os.Pipe()
	if err != nil {
		return err
	}
	defer woken.Close()
	defer wake.Close()
	defer context.AfterFunc(ctx, func() { _ = wake.Close() })()
	for ctx.Err() == nil {
		err := awaitEither(fd, int(woken.Fd()))
		if ctx.Err() == nil && !errors.Is(err, unix.EINTR) {
			return os.NewSyscallError("select", err)
		}
	}
	return context.Cause(ctx)
}

// awaitEither prefers select, because poll does not work on a terminal of macOS.
func awaitEither(a, b int) error {
	if max(a, b) >= selectLimit {
		_, err := unix.Poll([]unix.PollFd{{Fd: int32(a), Events: unix.POLLIN}, {Fd: int32(b), Events: unix.POLLIN}}, -1)
		return err
	}
	var readable unix.FdSet
	readable.Set(a)
	readable.Set(b)
	_, err := unix.Select(max(a, b)+1, &readable, nil, nil, nil)
	return err
}
