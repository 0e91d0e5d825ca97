//go:build linux || darwin || freebsd

package host

import (
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

// Modes is a terminal's termios.
type Modes unix.Termios

// Modes returns the modes that are in force.
func (p *Pty) Modes() (modes Modes) {
	p.onMaster(func(fd int) {
		if termios, err := unix.IoctlGetTermios(fd, pty.GetTermios); err == nil {
			modes = Modes(*termios)
		}
	})
	return modes
}

// Change edits the modes. It writes nothing if they stay the same, since a
// write could undo a change that the program makes at the same moment.
func (p *Pty) Change(edit func(*Modes)) {
	before := p.Modes()
	after := before
	if edit(&after); after != before {
		p.onMaster(func(fd int) { _ = unix.IoctlSetTermios(fd, pty.SetTermios, (*unix.Termios)(&after)) })
	}
}

// setCooked sets what the manuals call cooked mode with CRMOD and XTABS.
func (m *Modes) setCooked() {
	m.Iflag |= unix.ICRNL | unix.IXON
	m.Oflag |= unix.OPOST | unix.ONLCR | expandTabs
	m.Lflag |= unix.ICANON | unix.ISIG | unix.IEXTEN | unix.ECHO | unix.ECHOE
}

// Canonical reports whether the program reads whole lines.
func (m *Modes) Canonical() bool { return m.Lflag&unix.ICANON != 0 }

// Echo reports whether what is typed should be shown.
func (m *Modes) Echo() bool { return m.Lflag&unix.ECHO != 0 }

// SetEcho turns the kernel's echo on or off.
func (m *Modes) SetEcho(on bool) {
	if m.Lflag &^= unix.ECHO; on {
		m.Lflag |= unix.ECHO
	}
}

// Signals reports whether keys such as Ctrl-C raise signals.
func (m *Modes) Signals() bool { return m.Lflag&unix.ISIG != 0 }

// FlowControl reports whether XON and XOFF start and stop output.
func (m *Modes) FlowControl() bool { return m.Iflag&unix.IXON != 0 }

// Key returns the character for a function such as unix.VINTR, unless it is disabled.
func (m *Modes) Key(function int) (key byte, ok bool) {
	return m.Cc[function], m.Cc[function] != disabledKey
}

// Is reports whether key is the character for a function.
func (m *Modes) Is(key byte, function int) bool { return key == m.Cc[function] && key != disabledKey }
