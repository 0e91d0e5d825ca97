//go:build unix

package spawn

import (
	"os"
	"os/exec"
	"syscall"

	creack "github.com/creack/pty"

	"github.com/teltool/teltool/internal/pty"
)

func startOnPty(cmd *exec.Cmd, cols, rows int) (*os.File, error) {
	master, err := creack.StartWithSize(cmd, &creack.Winsize{Cols: uint16(cols), Rows: uint16(rows)})
	if err != nil {
		return nil, err
	}
	if master, err = pty.Pollable(master); err != nil {
		killGroup(cmd.Process)
		_ = cmd.Wait() // It was killed.
	}
	return master, err
}

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }

// Resize changes the size of the program's window.
func (p *Program) Resize(cols, rows int) error { return pty.Resize(p.File, cols, rows) }
