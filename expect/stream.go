package expect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/fault"
)

const (
	smallBuffer = 1 << 10
	largeBuffer = 64 << 10
)

// A session borrows a large buffer only when much data is probably waiting, so
// ten thousand sessions need only a few buffers.
var largeBuffers = sync.Pool{New: func() any { return new([largeBuffer]byte) }}

// stream reads and writes in the caller's goroutine, until a deadline or the
// end of a context.
type stream struct {
	conn deadline.Conn

	small        [smallBuffer]byte
	lastReadFull bool  // the last read filled its buffer
	ended        error // why nothing more can be read

	// Moving a deadline wakes a thread of the runtime, which in a quick dialogue
	// costs more than the reading. So a deadline is moved only when it must be.
	mu            sync.Mutex
	readDeadline  time.Time
	writeDeadline time.Time
	watched       <-chan struct{}
	stopWatching  func() bool
}

func newStream(rw io.ReadWriteCloser) *stream { return &stream{conn: deadline.Wrap(rw)} }

// watch makes the end of ctx interrupt the stream. It lasts until another
// context comes, since most callers pass the same one every time.
func (s *stream) watch(ctx context.Context) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Done() == s.watched {
		return
	}
	if s.stopWatching != nil {
		s.stopWatching()
	}
	s.watched, s.readDeadline, s.writeDeadline = ctx.Done(), time.Time{}, time.Time{}
	s.stopWatching = context.AfterFunc(ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.watched == ctx.Done() {
			_ = s.conn.SetReadDeadline(time.Unix(1, 0)) // These fail only on a closed stream.
			_ = s.conn.SetWriteDeadline(time.Unix(1, 0))
		}
	})
}

// read calls use with at least one byte, or fails. use must not keep the bytes.
func (s *stream) read(ctx context.Context, until time.Time, use func([]byte)) error {
	s.watch(ctx)
	early := s.setReadDeadline(until)
	buffer := s.small[:]
	if s.lastReadFull {
		large := largeBuffers.Get().(*[largeBuffer]byte)
		defer largeBuffers.Put(large)
		buffer = large[:]
	}
	for ctx.Err() == nil && s.ended == nil {
		n, err := s.conn.Read(buffer)
		expired := errors.Is(err, os.ErrDeadlineExceeded)
		if err != nil && !expired {
			s.ended = asClosedError(err)
		}
		if s.lastReadFull = n == len(buffer); n > 0 {
			use(buffer[:n])
			return nil
		}
		if expired && early {
			early = s.setReadDeadline(until)
		} else if expired && ctx.Err() == nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), s.ended)
}

func (s *stream) write(ctx context.Context, data []byte, until time.Time) error {
	s.watch(ctx)
	s.setWriteDeadline(until)
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := s.conn.Write(data)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return err
	}
	return asClosedError(err)
}

// setReadDeadline makes a read time out no later than until, and reports whether
// it may time out earlier.
func (s *stream) setReadDeadline(until time.Time) (early bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Until(s.readDeadline) <= 0 || s.readDeadline.After(until) {
		s.readDeadline = until
		_ = s.conn.SetReadDeadline(until) // On a closed stream, Read says why.
	}
	return s.readDeadline.Before(until)
}

// setWriteDeadline makes a write time out at until, or a moment later. It is never
// earlier, since a TLS connection cannot be used after a write has timed out.
func (s *stream) setWriteDeadline(until time.Time) {
	const slack = 10 * time.Millisecond
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.writeDeadline.Before(until) {
		s.writeDeadline = until.Add(slack)
		_ = s.conn.SetWriteDeadline(s.writeDeadline) // On a closed stream, Write says why.
	}
}

func (s *stream) close() error {
	s.watch(context.Background())
	return s.conn.Close()
}

// asClosedError returns ErrClosed for a stream's last error, with the cause unless it
// is an ordinary hang-up. An error that already has a kind is returned unchanged.
func asClosedError(err error) error {
	if _, hasKind := errors.AsType[*fault.Error](err); hasKind {
		return err
	}
	// Old devices reset the connection to close it, and a pty ends with EIO.
	for _, ordinary := range []error{io.EOF, io.ErrClosedPipe, net.ErrClosed, os.ErrClosed, syscall.ECONNRESET, syscall.EPIPE, syscall.EIO} {
		if errors.Is(fault.Portable(err), ordinary) {
			return ErrClosed
		}
	}
	return fmt.Errorf("%w (%w)", ErrClosed, err)
}
