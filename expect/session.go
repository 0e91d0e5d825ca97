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

	"github.com/teltool/teltool/internal/text/grid"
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
	// Redaction, if not nil, finds more secrets to keep out of Transcript, which then gets only whole lines.
	Redaction Redaction

	// Cols and Rows, if not zero, make the session a terminal of that size. Unless it
	// is Raw, its waits then answer the peer's queries, such as for the cursor's place.
	Cols, Rows int
	// Term is the terminal's type, such as "xterm", on which a few keys depend.
	Term string
	// Screen keeps what that terminal shows: 80 by 24 by default, and at most 500 by 500.
	Screen bool
}

// A Session is one dialogue. Use it from one goroutine at a time; only Close may
// be called from another.
type Session struct {
	options  Options
	stream   *stream
	secrets  secret.Set
	log      *transcript
	standing []*Case

	filter  vt.Filter
	unread  []byte
	queries queries
	grid    *grid.Grid // nil without Options.Screen

	close func() error
}

// New starts a dialogue on rw, which the Session now owns. A stream with
// deadlines, such as a net.Conn, is read directly; any other costs a goroutine.
func New(rw io.ReadWriteCloser, options Options) *Session {
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	options.MaxOutput = cmp.Or(options.MaxOutput, defaultMaxOutput)
	s := &Session{stream: newStream(rw)}
	if options.Screen {
		options.Cols, options.Rows = cmp.Or(options.Cols, 80), cmp.Or(options.Rows, 24)
		s.grid = grid.New(options.Cols, options.Rows)
	}
	if s.options = options; options.Cols > 0 && options.Rows > 0 {
		s.queries.cols, s.queries.rows, s.filter.OnQuery = options.Cols, options.Rows, s.queries.note
	}
	s.log = newTranscript(options.Transcript, &s.secrets, options.Redaction)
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
	s.sendHeldAnswers(ctx)
	s.queries.typed.Store(true)
	s.log.sent(text)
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
	s.sendHeldAnswers(ctx)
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
		if s.grid != nil {
			s.queries.onScreen = s.grid.Draw(data)
		}
		use(data)
	})
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return ErrTimeout
	}
	return err
}

// readText adds what arrives next to the unread text.
func (s *Session) readText(ctx context.Context, deadline time.Time) error {
	start := len(s.unread)
	err := s.readOrAnswer(ctx, deadline, func(data []byte) {
		if s.options.Raw {
			s.unread = append(s.unread, data...)
		} else {
			s.unread = s.filter.Append(s.unread, data)
		}
	})
	if errors.Is(err, ErrClosed) {
		s.unread = s.filter.Flush(s.unread)
	}
	s.answerQueries(ctx, start)
	return err
}

// readBefore is readText within the limits of a wait.
func (s *Session) readBefore(ctx context.Context, clock *clock) error {
	for {
		// Even a wait with no time left reads once, to see what has already arrived.
		deadline, soon := clock.deadline(), time.Now().Add(minPause)
		isLast := soon.After(deadline)
		if isLast {
			deadline = soon
		}
		err := s.readText(ctx, deadline)
		if err == nil {
			clock.endSilence()
		}
		switch {
		case err == nil && isLast && clock.expired():
			return ErrTimeout
		case !errors.Is(err, ErrTimeout) || clock.expired(): // Else another session of a Select has spoken.
			return err
		}
	}
}

func (s *Session) overLimit() error {
	return fmt.Errorf("%w of %d bytes of output (max_output)", ErrLimit, s.options.MaxOutput)
}
