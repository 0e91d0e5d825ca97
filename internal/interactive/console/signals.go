package console

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// exitGrace is how long the program gets to finish after a signal. It may be
// stuck, writing to a terminal that nobody reads.
const exitGrace = 3 * time.Second

// SignalError is the cause of a context that a signal ended.
type SignalError struct{ Signal syscall.Signal }

func (e *SignalError) Error() string { return e.Signal.String() }

// Unwrap makes the error a cancellation.
func (e *SignalError) Unwrap() error { return context.Canceled }

// ExitStatus is how a shell reports a program that the signal ended.
func (e *SignalError) ExitStatus() int { return 128 + int(e.Signal) }

type signals struct {
	caught        chan os.Signal
	quit, stopped chan struct{}
}

// Watch handles signals until Close. Those that end a program restore the
// terminal at once, and end the returned context with a [SignalError].
func (c *Console) Watch(parent context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(parent)
	c.signals = signals{caught: make(chan os.Signal, 8), quit: make(chan struct{}), stopped: make(chan struct{})}
	for _, caught := range []os.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM, syscall.SIGPIPE, resized, stopped} {
		if caught != nil && !signal.Ignored(caught) {
			signal.Notify(c.signals.caught, caught)
		}
	}
	go func() {
		defer close(c.signals.stopped)
		defer cancel(nil)
		defer c.restoreOnPanic()
		var graceOver <-chan time.Time
		var ending *SignalError
		for {
			select {
			case caught := <-c.signals.caught:
				if ending == nil && c.handleSignal(caught) {
					ending, graceOver = &SignalError{caught.(syscall.Signal)}, time.After(exitGrace)
					c.finish()
					cancel(ending)
				}
			case <-graceOver:
				os.Exit(ending.ExitStatus())
			case <-c.signals.quit:
				return
			}
		}
	}()
	return ctx
}

// handleSignal handles a signal, and reports whether the program must end.
func (c *Console) handleSignal(caught os.Signal) bool {
	switch caught {
	case resized:
		c.resize()
	case stopped:
		c.stopSelf()
	case syscall.SIGPIPE: // The write that caused it fails.
	case syscall.SIGINT, syscall.SIGQUIT:
		c.mu.Lock()
		defer c.mu.Unlock()
		return !c.inSubshell
	default:
		return true
	}
	return false
}

func (c *Console) resize() {
	var tell func()
	if c.update(func() { tell = c.onResize }); tell != nil {
		tell()
	}
}

func (s *signals) stop() {
	if s.caught != nil {
		signal.Stop(s.caught)
		close(s.quit)
		<-s.stopped
		s.caught = nil
	}
}
