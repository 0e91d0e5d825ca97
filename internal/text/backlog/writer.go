package backlog

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"time"
)

// maxWrite is the most that is written at once, so that a slow reader is seen to move.
const maxWrite = 32 << 10

// Writer returns a writer for a log, which reaches out through q and never fails.
// A regular file has no reader to wait for, so it is returned as it is.
func (q *Queue) Writer(out io.Writer) io.Writer {
	if isRegularFile(out) {
		return out
	}
	return queuedWriter{q, out}
}

func isRegularFile(out io.Writer) bool {
	file, ok := out.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

type queuedWriter struct {
	queue *Queue
	out   io.Writer
}

func (w queuedWriter) Write(p []byte) (int, error) {
	for part := range slices.Chunk(p, maxWrite) {
		// If the reader has left, there is nobody to tell.
		w.queue.Add(string(part), func(text string) { _, _ = io.WriteString(w.out, text) })
	}
	return len(p), nil
}

// Unwrap returns the stream itself, for a session that is handed to the user.
func (w queuedWriter) Unwrap() io.Writer { return w.out }

// ErrUnread is the error of an [Interruptible] writer that has given up.
var ErrUnread = errors.New("nobody is reading the output")

// Interruptible returns a writer for results, which must not be dropped. It waits for
// its reader as out does. But once ctx has ended, it gives up on one that has stalled.
func Interruptible(ctx context.Context, out io.Writer) io.Writer {
	if isRegularFile(out) {
		return out
	}
	return &interruptibleWriter{ended: ctx.Done(), out: out}
}

type interruptibleWriter struct {
	ended <-chan struct{}
	out   io.Writer

	mu      sync.Mutex
	buffer  []byte // a copy, since a write that is given up on goes on using it
	givenUp bool
}

func (w *interruptibleWriter) Write(p []byte) (written int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for part := range slices.Chunk(p, maxWrite) {
		if err := w.write(part); err != nil {
			return written, err
		}
		written += len(part)
	}
	return written, nil
}

func (w *interruptibleWriter) write(p []byte) error {
	const grace = patience / 4 // An interrupted run ends within a second, even if both streams have stalled.
	if w.givenUp {
		return ErrUnread
	}
	w.buffer = append(w.buffer[:0], p...)
	done := make(chan error, 1)
	go func() {
		_, err := w.out.Write(w.buffer)
		done <- err
	}()
	select {
	case err := <-done:
		return err
	case <-w.ended:
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		w.givenUp = true
		return ErrUnread
	}
}
