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

// A session borrows a large buffer only for a read that is likely to find much
// waiting, so that ten thousand of them need only a few.
var largeBuffers = sync.Pool{New: func() any { return new([largeBuffer]byte) }}

// stream reads and writes in the caller's goroutine, until a deadline or the
// end of a context.
type stream struct {
	conn deadline.Conn

	small   [smallBuffer]byte
	pouring bool  // the last read filled its buffer
	ended   error // why nothing more can be read

	// Moving a deadline wakes a thread of the runtime, which in a quick dialogue
	// costs more than the reading. So one that is set stays for as long as it will do.
	mu           sync.Mutex
	readBy       time.Time
	writeBy      time.Time
	watched      <-chan struct{}
	stopWatching func() bool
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
	s.watched, s.readBy, s.writeBy = ctx.Done(), time.Time{}, time.Time{}
	s.stopWatching = context.AfterFunc(ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.watched == ctx.Done() {
			_ = s.conn.SetReadDeadline(time.Unix(1, 0)) // These fail only on a closed stream.
			_ = s.conn.SetWriteDeadline(time.Unix(1, 0))
		}
	})
}

// read lends at least one byte to use, or fails.
func (s *stream) read(ctx context.Context, until time.Time, use func([]byte)) error {
	s.watch(ctx)
	early := s.limitRead(until)
	buffer := s.small[:]
	if s.pouring {
		large := largeBuffers.Get().(*[largeBuffer]byte)
		defer largeBuffers.Put(large)
		buffer = large[:]
	}
	for ctx.Err() == nil && s.ended == nil {
		n, err := s.conn.Read(buffer)
		expired := errors.Is(err, os.ErrDeadlineExceeded)
		if err != nil && !expired {
			s.ended = ending(err)
		}
		if s.pouring = n == len(buffer); n > 0 {
			use(buffer[:n])
			return nil
		}
		if expired && early {
			early = s.limitRead(until)
		} else if expired && ctx.Err() == nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), s.ended)
}

func (s *stream) write(ctx context.Context, data []byte, until time.Time) error {
	s.watch(ctx)
	s.limitWrite(until)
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
	return ending(err)
}

// limitRead has a read end by until, and reports whether it may end sooner.
func (s *stream) limitRead(until time.Time) (early bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Until(s.readBy) <= 0 || s.readBy.After(until) {
		s.readBy = until
		_ = s.conn.SetReadDeadline(until) // On a closed stream, Read says why.
	}
	return s.readBy.Before(until)
}

// limitWrite has a write end at until, or a moment later. Never sooner, since TLS could not go on.
func (s *stream) limitWrite(until time.Time) {
	const slack = 10 * time.Millisecond
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.writeBy.Before(until) {
		s.writeBy = until.Add(slack)
		_ = s.conn.SetWriteDeadline(s.writeBy) // On a closed stream, Write says why.
	}
}

func (s *stream) close() error {
	s.watch(context.Background())
	return s.conn.Close()
}

// ending returns ErrClosed for a stream's last error, with the cause unless it
// is an ordinary hang-up. A protocol's own verdict stays as it is.
func ending(err error) error {
	if _, judged := errors.AsType[*fault.Error](err); judged {
		return err
	}
	// Old devices reset the connection to close it, and a pty ends with EIO.
	for _, ordinary := range []error{io.EOF, io.ErrClosedPipe, net.ErrClosed, os.ErrClosed, syscall.ECONNRESET, syscall.EPIPE, syscall.EIO} {
		if errors.Is(err, ordinary) {
			return ErrClosed
		}
	}
	return fmt.Errorf("%w (%w)", ErrClosed, err)
}
