package host

import (
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

// CanBeExternal says whether the kernel can leave echo and editing to somebody
// else (EXTPROC), and then reports each change of modes.
const CanBeExternal = true

const (
	expandTabs  = unix.XTABS
	disabledKey = 0
)

// SetExternal turns the kernel's handling of input off or on.
func (m *Modes) SetExternal(on bool) {
	if m.Lflag &^= unix.EXTPROC; on {
		m.Lflag |= unix.EXTPROC
	}
}

// SetSpeed sets the nearest standard speed.
func (m *Modes) SetSpeed(bitsPerSecond int) { pty.SetSpeed((*unix.Termios)(m), bitsPerSecond) }

// Signal sends SIGINT, SIGQUIT or SIGTSTP to the job in the foreground.
func (p *Pty) Signal(signal syscall.Signal) {
	p.onMaster(func(fd int) { _ = unix.IoctlSetInt(fd, unix.TIOCSIG, int(signal)) })
}

// DiscardInput drops what the program has yet to read.
func (p *Pty) DiscardInput() {
	p.onSlave(func(fd int) { _ = unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) })
}

// DiscardOutput drops the output that has yet to be taken.
func (p *Pty) DiscardOutput() {
	p.onMaster(func(fd int) { _ = unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) })
}

// StopOutput does what XOFF does or, with false, XON.
func (p *Pty) StopOutput(stop bool) {
	action := unix.TCOON
	if stop {
		action = unix.TCOOFF
	}
	p.onSlave(func(fd int) { _ = unix.IoctlSetInt(fd, unix.TCXONC, action) })
}
