//go:build unix

package ptyprogram

import (
	"os"
	"os/exec"
	"syscall"

	"github.com/creack/pty"

	"github.com/teltool/teltool/internal/ptyfile"
)

func startOnPty(cmd *exec.Cmd, cols, rows int) (*os.File, error) {
	master, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(cols), Rows: uint16(rows)})
	if err != nil {
		return nil, err
	}
	if master, err = ptyfile.Pollable(master); err != nil {
		killGroup(cmd.Process)
		_ = cmd.Wait() // It was killed.
	}
	return master, err
}

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }

// Resize changes the size of the program's window.
func (p *Program) Resize(cols, rows int) error { return ptyfile.Resize(p.File, cols, rows) }
