package expect

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// hangUpGrace is how long a program may outlive its terminal before it is killed.
const hangUpGrace = time.Second

// A Process is a dialogue with a program on a pty. Close hangs up on it, and
// kills its process group if it is still there a second later.
type Process struct {
	*Session
	cmd    *exec.Cmd
	exited chan struct{}
}

// Spawn starts cmd in a session of its own, on a new pty of the given size.
// On Windows it fails with errors.ErrUnsupported.
func Spawn(cmd *exec.Cmd, cols, rows int, options Options) (*Process, error) {
	master, err := startOnPty(cmd, cols, rows)
	if err != nil {
		return nil, fmt.Errorf("cannot start %s: %w", cmd.Args[0], err)
	}
	p := &Process{cmd: cmd, exited: make(chan struct{})}
	go func() {
		_ = cmd.Wait() // Wait reports from ProcessState.
		close(p.exited)
	}()
	if options.Enter == nil {
		options.Enter = func() string { return "\r" }
	}
	p.Session = New(&pseudoTerminal{master, p}, options)
	return p, nil
}

// Signal sends a signal to the program.
func (p *Process) Signal(signal os.Signal) error { return p.cmd.Process.Signal(signal) }

// Wait waits for the program to end. A program whose output nobody reads may never.
func (p *Process) Wait(ctx context.Context) (*os.ProcessState, error) {
	select {
	case <-p.exited:
		return p.cmd.ProcessState, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// pseudoTerminal is a pty's master, whose Close also sees the program out.
type pseudoTerminal struct {
	*os.File
	process *Process
}

func (t *pseudoTerminal) Close() error {
	err := t.File.Close()
	select {
	case <-t.process.exited:
	case <-time.After(hangUpGrace):
		killGroup(t.process.cmd.Process)
		<-t.process.exited
	}
	return err
}
