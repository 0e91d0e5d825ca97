package expect

import (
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

// A session borrows a large buffer only while output pours in, so that ten
// thousand idle ones stay small.
var largeBuffers = sync.Pool{New: func() any { return new([largeBuffer]byte) }}

// stream reads and writes in the caller's goroutine, until a deadline or the
// end of a context.
type stream struct {
	conn deadline.Conn

	small   [smallBuffer]byte
	large   *[largeBuffer]byte
	pouring bool  // the last read would have filled the small buffer
	ended   error // why nothing more can be read

	mu           sync.Mutex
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
	s.watched = ctx.Done()
	s.stopWatching = context.AfterFunc(ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.watched == ctx.Done() {
			_ = s.conn.SetReadDeadline(time.Unix(1, 0)) // These fail only on a closed stream.
			_ = s.conn.SetWriteDeadline(time.Unix(1, 0))
		}
	})
}

// read returns at least one byte, or an error.
func (s *stream) read(ctx context.Context, until time.Time) ([]byte, error) {
	s.watch(ctx)
	_ = s.conn.SetReadDeadline(until) // On a closed stream, Read says why.
	buffer := s.buffer()
	for ctx.Err() == nil && s.ended == nil {
		n, err := s.conn.Read(buffer)
		expired := errors.Is(err, os.ErrDeadlineExceeded)
		if err != nil && !expired {
			s.ended = ending(err)
		}
		if s.pouring = n >= smallBuffer; n > 0 {
			return buffer[:n], nil
		}
		if expired && ctx.Err() == nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, s.ended
}

func (s *stream) buffer() []byte {
	switch {
	case s.pouring && s.large == nil:
		s.large = largeBuffers.Get().(*[largeBuffer]byte)
	case !s.pouring && s.large != nil:
		largeBuffers.Put(s.large)
		s.large = nil
	}
	if s.large != nil {
		return s.large[:]
	}
	return s.small[:]
}

func (s *stream) write(ctx context.Context, data []byte, until time.Time) error {
	s.watch(ctx)
	_ = s.conn.SetWriteDeadline(until) // On a closed stream, Write says why.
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
