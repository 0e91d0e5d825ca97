package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/teltool/teltool/internal/text/printable"
)

// process is all that a command takes from the operating system.
type process struct {
	args           []string // with the program's name first
	getenv         func(name string) string
	stdin          io.Reader
	stdout, stderr io.Writer
}

// The exit statuses other than 0.
const (
	statusFailed      = 1   // a device or a script failed
	statusNothingRan  = 2   // wrong usage, a syntax error or a bad inventory
	statusInterrupted = 130 // as a shell reports Ctrl-C
)

// exitError ends the program with a status of its own. Any other error from a
// command means that nothing ran.
type exitError struct {
	status int
	err    error // nil if the command has already printed the error
}

func (e *exitError) Error() string {
	if e.err == nil {
		return fmt.Sprint("exit status ", e.status)
	}
	return e.err.Error()
}

// failed marks err, unless it is nil, as a failure of work that had begun.
func failed(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.Canceled):
		return &exitError{status: statusInterrupted}
	}
	return &exitError{status: statusFailed, err: err}
}

// exitStatus prints err and returns the status to exit with.
func (p *process) exitStatus(program string, err error) int {
	if err == nil {
		return 0
	}
	status := statusNothingRan
	if exit, ok := errors.AsType[*exitError](err); ok {
		status, err = exit.status, exit.err
	}
	if err != nil {
		fmt.Fprintf(p.stderr, "%s: %s\n", program, printable.Text(err.Error()))
	}
	return status
}

func (p *process) warn(text string) {
	fmt.Fprintf(p.stderr, "teltool: warning: %s\n", printable.Line(text))
}

// interruptible returns a context that Ctrl-C or SIGTERM cancels, for a command
// that has something to finish. A second signal ends the program at once.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// interruptibleJob is interruptible by a hang-up too, unless nohup has said to ignore that.
func interruptibleJob(parent context.Context) (context.Context, context.CancelFunc) {
	if signal.Ignored(syscall.SIGHUP) {
		return interruptible(parent)
	}
	// A terminal that closes may cause several, so no hang-up counts as a second signal.
	connected, stopWatching := signal.NotifyContext(parent, syscall.SIGHUP)
	ctx, stop := interruptible(connected)
	return ctx, func() { stop(); stopWatching() }
}
