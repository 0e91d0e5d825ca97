//go:build unix

package transport

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

// A tty is a second descriptor of a serial port, for what package serial lacks:
// flow control, and a lock that holds against root too.
type tty struct {
	fd    int
	close func() error
}

var errNoSerialPort = errors.New("it is not a serial port")

func openTTY(name string) (*tty, error) {
	if info, err := os.Stat(name); err == nil && info.Mode()&fs.ModeCharDevice == 0 {
		return nil, errNoSerialPort
	}
	fd, err := unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	switch {
	case errors.Is(err, unix.EBUSY):
		return nil, errPortInUse
	case errors.Is(err, unix.EACCES):
		return nil, fmt.Errorf("%w; join the group that owns the port, often dialout", err)
	case err != nil:
		return nil, err
	}
	t := &tty{fd, sync.OnceValue(func() error { return unix.Close(fd) })}
	if _, err = unix.IoctlGetTermios(fd, pty.GetTermios); err != nil {
		err = errNoSerialPort
	} else if errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) { // as picocom and tio lock a port
		err = errPortInUse
	}
	if err != nil {
		_ = t.close() // The first failure is the one to report.
		return nil, err
	}
	return t, nil
}

func (t *tty) setFlow(flow int) error {
	modes, err := unix.IoctlGetTermios(t.fd, pty.GetTermios)
	if err != nil {
		return err
	}
	modes.Iflag &^= unix.IXON | unix.IXOFF
	modes.Cflag &^= unix.CRTSCTS
	switch flow {
	case flowXonXoff:
		const xon, xoff = 0x11, 0x13
		modes.Iflag |= unix.IXON | unix.IXOFF
		modes.Cc[unix.VSTART], modes.Cc[unix.VSTOP] = xon, xoff
	case flowRTSCTS:
		modes.Cflag |= unix.CRTSCTS
	}
	return unix.IoctlSetTermios(t.fd, pty.SetTermios, modes)
}
