package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"

	"github.com/teltool/teltool/internal/text/backlog"
)

// surviveClosedOutput makes a write to a pipe whose reader has left fail, and not end the process.
func surviveClosedOutput() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// treatOutputAsLog is for a server, which must go on whatever becomes of the reader of
// its output. The result writes what is left.
func (p *process) treatOutputAsLog() (flush func()) {
	surviveClosedOutput()
	results, errors := new(backlog.Queue), new(backlog.Queue)
	if isSameStream(p.stdout, p.stderr) { // One queue keeps their order.
		errors = results
	}
	stdout, stderr := p.stdout, p.stderr
	p.stdout, p.stderr = results.Writer(stdout), errors.Writer(stderr)
	return func() {
		results.FlushUnlessStalled()
		errors.FlushUnlessStalled()
		p.stdout, p.stderr = stdout, stderr
	}
}

func isSameStream(a, b io.Writer) bool {
	stat := func(w io.Writer) (info os.FileInfo) {
		if file, ok := w.(*os.File); ok {
			info, _ = file.Stat() // One that fails is like no other.
		}
		return info
	}
	return a == b || os.SameFile(stat(a), stat(b))
}

// stopWaitingForReaders makes the output give up on a reader that has stalled, once ctx
// has ended. A terminal needs no such help, since Ctrl-C restarts it.
func (p *process) stopWaitingForReaders(ctx context.Context) {
	for _, out := range []*io.Writer{&p.stdout, &p.stderr} {
		if file, ok := (*out).(*os.File); ok && !term.IsTerminal(int(file.Fd())) {
			*out = backlog.Interruptible(ctx, file)
		}
	}
}
