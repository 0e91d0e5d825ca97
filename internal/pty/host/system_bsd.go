//go:build darwin || freebsd

package host

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// CanBeExternal is false: only Linux's EXTPROC is known to do what is needed.
const CanBeExternal = false

const (
	expandTabs  = 0x4 // OXTABS
	disabledKey = 0xff

	inputQueue, outputQueue = 1, 2 // FREAD and FWRITE
)

// SetExternal does nothing here.
func (*Modes) SetExternal(bool) {}

// SetSpeed sets the speed, unless to zero, which would mean a hang-up.
func (m *Modes) SetSpeed(bitsPerSecond int) {
	if bitsPerSecond > 0 {
		assign(&m.Ispeed, bitsPerSecond)
		assign(&m.Ospeed, bitsPerSecond)
	}
}

func assign[T uint32 | uint64](field *T, value int) { *field = T(value) }

// Signal sends a signal to the job in the foreground.
func (p *Pty) Signal(signal syscall.Signal) {
	if group := p.foreground(); group > 0 {
		_ = unix.Kill(-group, signal)
	}
}

// DiscardInput drops what the program has yet to read.
func (p *Pty) DiscardInput() {
	p.onSlave(func(fd int) { _ = unix.IoctlSetPointerInt(fd, unix.TIOCFLUSH, inputQueue) })
}

// DiscardOutput drops the output that has yet to be taken.
func (p *Pty) DiscardOutput() {
	p.onSlave(func(fd int) { _ = unix.IoctlSetPointerInt(fd, unix.TIOCFLUSH, outputQueue) })
}

// StopOutput does what XOFF does or, with false, XON.
func (p *Pty) StopOutput(stop bool) {
	request := uint(unix.TIOCSTART)
	if stop {
		request = unix.TIOCSTOP
	}
	p.onSlave(func(fd int) { _ = unix.IoctlSetInt(fd, request, 0) })
}
