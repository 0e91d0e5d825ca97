// Package spawn runs a program on a pty, and makes sure that it ends.
package spawn

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// hangUpGrace is how long a program has to exit after a hang-up, before it is killed.
const hangUpGrace = time.Second

// A Program is read and written through its pty's master.
type Program struct {
	*os.File
	cmd    *exec.Cmd
	exited chan struct{}

	lineLen int // the bytes written since the last line end
}

// Start starts cmd in a session of its own, on a new pty of the given size.
func Start(cmd *exec.Cmd, cols, rows int) (*Program, error) {
	master, err := startOnPty(cmd, cols, rows)
	if err != nil {
		return nil, fmt.Errorf("cannot start %s: %w", cmd.Args[0], err)
	}
	p := &Program{File: master, cmd: cmd, exited: make(chan struct{})}
	go func() {
		_ = cmd.Wait() // Wait reports from ProcessState.
		close(p.exited)
	}()
	return p, nil
}

// Signal sends a signal to the program.
func (p *Program) Signal(signal os.Signal) error { return p.cmd.Process.Signal(signal) }

// Wait waits for the program to end.
func (p *Program) Wait(ctx context.Context) (*os.ProcessState, error) {
	select {
	case <-p.exited:
		return p.cmd.ProcessState, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Close hangs up, and kills the process group if the program does not exit in time.
func (p *Program) Close() error {
	err := p.File.Close()
	select {
	case <-p.exited:
	case <-time.After(hangUpGrace):
		killGroup(p.cmd.Process)
		<-p.exited
	}
	return err
}
