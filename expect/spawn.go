package expect

import (
	"context"
	"os"
	"os/exec"

	"github.com/teltool/teltool/internal/pty/spawn"
)

// A Process is a dialogue with a program on a pty. Close hangs up on it, and
// kills its process group if it is still there a second later.
type Process struct {
	*Session
	program *spawn.Program
}

// Spawn starts cmd in a session of its own, on a new pty of the given size.
// On Windows it fails with errors.ErrUnsupported.
func Spawn(cmd *exec.Cmd, cols, rows int, options Options) (*Process, error) {
	program, err := spawn.Start(cmd, cols, rows)
	if err != nil {
		return nil, err
	}
	if options.Enter == nil {
		options.Enter = func() string { return "\r" }
	}
	options.Cols, options.Rows = cols, rows
	return &Process{New(program, options), program}, nil
}

// Signal sends a signal to the program.
func (p *Process) Signal(signal os.Signal) error { return p.program.Signal(signal) }

// Wait waits for the program to end. A program may never end if nobody reads its output.
func (p *Process) Wait(ctx context.Context) (*os.ProcessState, error) { return p.program.Wait(ctx) }
