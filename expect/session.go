// Package expect runs a dialogue over any byte stream, or with a program on a
// pty: it sends text and waits for patterns.
//
// A wait wakes on data and never polls, and its cost is linear in the output.
// Patterns see terminal text: lines that end in \n, with no NULs or escape
// sequences.
package expect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

const (
	defaultTimeout   = 30 * time.Second
	defaultMaxOutput = 128 << 20
)

// Options adjust a Session. The zero value is usable.
type Options struct {
	// Timeout bounds each wait and each send. Zero means 30 seconds.
	Timeout time.Duration
	// MaxOutput bounds the text that one wait may collect. Zero means 128 MiB.
	MaxOutput int
	// Raw lets patterns see the bytes as they arrived.
	Raw bool
	// Enter returns what SendLine ends a line with, which a protocol may change
	// as it goes. Nil means CR LF, or CR on a pty.
	Enter func() string
	// Pace is a pause between the bytes that are sent, for a slow console.
	Pace time.Duration
	// Transcript, if not nil, gets the terminal text that arrives, with secrets masked.
	Transcript io.Writer
}

// A Session is one dialogue. Use it from one goroutine at a time; only Close may
// be called from another.
type Session struct {
	options  Options
	stream   *stream
	secrets  secret.Set
	log      *transcript
	standing []*Case

	filter vt.Filter
	unread []byte

	close func() error
}

// New starts a dialogue on rw, which the Session now owns. A stream with
// deadlines, such as a net.Conn, is read directly; any other costs a goroutine.
func New(rw io.ReadWriteCloser, options Options) *Session {
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	options.MaxOutput = cmp.Or(options.MaxOutput, defaultMaxOutput)
	s := &Session{options: options, stream: newStream(rw)}
	s.log = newTranscript(options.Transcript, &s.secrets)
	s.close = sync.OnceValue(func() error { return errors.Join(s.stream.close(), s.log.close()) })
	return s
}

// Close ends the dialogue and closes the stream. A wait in progress fails with ErrClosed.
func (s *Session) Close() error { return s.close() }

// Hide masks the given secrets in the transcript and in errors from now on.
// Call it before sending one, since the peer may echo it.
func (s *Session) Hide(secrets ...string) { s.secrets.Add(secrets...) }

// Send sends text as it is.
func (s *Session) Send(ctx context.Context, text string) error {
	if text == "" {
		return nil
	}
	if s.options.Pace <= 0 {
		return s.write(ctx, text)
	}
	pause := time.NewTimer(s.options.Pace)
	defer pause.Stop()
	for i := range len(text) {
		if err := s.write(ctx, text[i:i+1]); err != nil {
			return err
		}
		pause.Reset(s.options.Pace)
		select {
		case <-pause.C:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// SendLine sends text and Enter.
func (s *Session) SendLine(ctx context.Context, text string) error {
	if s.options.Enter == nil {
		return s.Send(ctx, text+"\r\n")
	}
	return s.Send(ctx, text+s.options.Enter())
}

func (s *Session) write(ctx context.Context, text string) error {
	err := s.stream.write(ctx, []byte(text), time.Now().Add(s.options.Timeout))
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return fmt.Errorf("%w after %v while sending: the peer is not reading", ErrTimeout, s.options.Timeout)
	}
	if err != nil {
		return fmt.Errorf("%w while sending", err)
	}
	return nil
}

// Receive is for a caller that interprets the stream itself. It calls use once,
// with the text that no wait has consumed, or else with the next bytes just as
// they arrive; use must not keep them. It fails with ErrTimeout if nothing
// comes within timeout, with ErrClosed, or with the context's error.
func (s *Session) Receive(ctx context.Context, timeout time.Duration, use func(data []byte)) error {
	if text := s.filter.Flush(s.unread); len(text) > 0 {
		s.unread = nil
		use(text)
		return nil
	}
	return s.read(ctx, time.Now().Add(timeout), use)
}

func (s *Session) read(ctx context.Context, deadline time.Time, use func([]byte)) error {
	err := s.stream.read(ctx, deadline, func(data []byte) {
		s.log.write(data)
		use(data)
	})
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return ErrTimeout
	}
	return err
}

// readText adds what arrives next to the unread text.
func (s *Session) readText(ctx context.Context, deadline time.Time) error {
	err := s.read(ctx, deadline, func(data []byte) {
		if s.options.Raw {
			s.unread = append(s.unread, data...)
		} else {
			s.unread = s.filter.Append(s.unread, data)
		}
	})
	if errors.Is(err, ErrClosed) {
		s.unread = s.filter.Flush(s.unread)
	}
	return err
}
