//go:build linux || darwin || freebsd

package host

import (
	"context"
	"os"
	"os/exec"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty/host/utmp"
)

// hangUpGrace is how long a program has to exit after a hang-up, before it is killed.
const hangUpGrace = time.Second

// Program is a process that leads the session of a [Pty].
type Program struct {
	pty    *Pty
	cmd    *exec.Cmd
	access access // as it was at the start
}

// Start runs cmd in a new session, with p as its controlling terminal.
func (p *Pty) Start(cmd *exec.Cmd) (*Program, error) {
	var attributes syscall.SysProcAttr
	if cmd.SysProcAttr != nil {
		attributes = *cmd.SysProcAttr
	}
	attributes.Setsid, attributes.Setctty, attributes.Ctty = true, true, 0
	cmd.SysProcAttr = &attributes
	cmd.Stdin, cmd.Stdout, cmd.Stderr = p.slave, p.slave, p.slave
	program := &Program{pty: p, cmd: cmd, access: p.access()}
	return program, cmd.Start()
}

// Wait waits for the program, and clears its login record. When ctx ends first
// it hangs up, and kills the program's group if that is not enough.
func (g *Program) Wait(ctx context.Context) (*os.ProcessState, error) {
	exited := make(chan struct{})
	defer context.AfterFunc(ctx, func() {
		_ = g.pty.master.Close()
		select {
		case <-exited:
		case <-time.After(hangUpGrace):
			_ = unix.Kill(-g.cmd.Process.Pid, unix.SIGKILL)
		}
	})()
	_ = g.cmd.Wait() // The state says how it ended.
	close(exited)
	defer g.pty.drain()
	return g.cmd.ProcessState, utmp.System().LogOut(g.pty.Name())
}

// LoggedIn reports whether somebody seems to have logged in: the terminal's owner or mode
// changed, another process group is in the foreground, or utmp lists the terminal.
func (g *Program) LoggedIn() bool {
	group := g.pty.foreground()
	return g.pty.access() != g.access || group > 0 && group != g.cmd.Process.Pid || utmp.System().InUse(g.pty.Name())
}

// access says who may use a terminal.
type access struct {
	owner uint32
	mode  os.FileMode
}

func (p *Pty) access() access {
	info, err := os.Stat(p.Name())
	if err != nil {
		return access{}
	}
	return access{owner: info.Sys().(*syscall.Stat_t).Uid, mode: info.Mode()}
}

// foreground returns the process group that has the terminal, or 0.
func (p *Pty) foreground() (group int) {
	p.onMaster(func(fd int) { group, _ = unix.IoctlGetInt(fd, unix.TIOCGPGRP) })
	return group
}
