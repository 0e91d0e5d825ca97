//go:build linux || darwin || freebsd

// Package host is the server's side of a pseudo-terminal: it runs a program
// on one, types into it, and reports its output and what it does to its modes.
package host

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	creack "github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

// Pty is a pseudo-terminal whose master is in packet mode.
//
// Methods without an error result can fail only after a hang-up, when it no longer
// matters.
type Pty struct {
	master *os.File
	raw    syscall.RawConn

	// The slave stays open, so that the master survives the vhangup call in login(1), and so
	// that the name is not reused before its utmp record is cleared.
	slave *os.File
}

// Open returns a new terminal in cooked mode.
func Open() (*Pty, error) {
	master, slave, err := creack.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot open a pty: %w", err)
	}
	defer slave.Close()
	p := &Pty{}
	if p.master, err = pty.Pollable(master); err != nil {
		return nil, err
	}
	if err := p.prepare(slave.Name()); err != nil {
		p.Close()
		return nil, fmt.Errorf("cannot prepare %s: %w", slave.Name(), err)
	}
	return p, nil
}

func (p *Pty) prepare(name string) (err error) {
	// Opened by os, the slave would wake the runtime's poller at every key.
	fd, err := openSlave(name, 0)
	if err != nil {
		return err
	}
	p.slave = os.NewFile(uintptr(fd), name)
	if p.raw, err = p.master.SyscallConn(); err != nil {
		return err
	}
	p.Change((*Modes).setCooked)
	p.onMaster(func(fd int) { err = unix.IoctlSetPointerInt(fd, unix.TIOCPKT, 1) })
	return err
}

func openSlave(name string, flags int) (int, error) {
	return unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC|flags, 0)
}

// Name returns the terminal's path, such as /dev/pts/3.
func (p *Pty) Name() string { return p.slave.Name() }

// Close hangs up, and gives the name back to the system.
func (p *Pty) Close() {
	_ = errors.Join(p.master.Close(), p.slave.Close()) // Either may be closed already.
}

func (p *Pty) onMaster(use func(fd int)) {
	_ = p.raw.Control(func(fd uintptr) { use(int(fd)) })
}

// onSlave opens the slave again, since vhangup invalidates older descriptors.
func (p *Pty) onSlave(use func(fd int)) {
	if fd, err := openSlave(p.Name(), unix.O_NONBLOCK); err == nil {
		defer unix.Close(fd)
		use(fd)
	}
}

// Resize sets the window size, and so signals the program.
func (p *Pty) Resize(cols, rows int) { _ = pty.Resize(p.master, cols, rows) }
