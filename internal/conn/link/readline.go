package link

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
)

// maxTypedLine bounds a line that a server reads.
const maxTypedLine = 64 << 10

const (
	backspace, del = "\b", "\x7f"
	killLine       = "\x15" // Ctrl-U
	eraseChar      = "\b \b"
)

var textOrKey = sync.OnceValue(func() expect.Pattern {
	return expect.Regexp(regexp.MustCompile(`[^\x00-\x1f\x7f]+|[\x00-\x1f\x7f]`))
})

// ReadLine returns the next line without its end, or what is left when the peer
// closes. A server lets its client edit the line, and shows it unless hidden.
func (l *Link) ReadLine(ctx context.Context, limits expect.Limits, hidden bool) (string, error) {
	if l.serves {
		return l.editLine(ctx, limits, hidden)
	}
	match, err := l.ExpectLimited(ctx, limits, expect.Case{Pattern: expect.Literal("\n")}, expect.Case{Pattern: expect.EOF()})
	if !l.Client.Options().Raw { // Some devices end lines with LF CR, and bash starts its output with CR.
		match.Before = strings.TrimLeft(match.Before, "\r")
	}
	if err == nil && match.Before+match.Text == "" {
		err = &expect.Error{Err: expect.ErrClosed, Awaited: "a line"}
	}
	return strings.TrimSuffix(match.Before, "\r"), err
}

func (l *Link) editLine(ctx context.Context, limits expect.Limits, hidden bool) (string, error) {
	conn := l.Client.Conn()
	if hidden && !conn.Enabled(engine.Local, engine.Echo) && !conn.Pending(engine.Local, engine.Echo) {
		// A client stops its local echo only if we offer to echo. The wait below reports a broken
		// connection.
		_ = conn.Request(engine.Local, engine.Echo, true)
		defer func() { _ = conn.Request(engine.Local, engine.Echo, false) }()
	}
	for deadline := time.Now().Add(limits.Timeout); ; {
		typed, err := l.ExpectLimited(ctx, expect.Limits{Timeout: time.Until(deadline), Idle: limits.Idle}, expect.Case{Pattern: textOrKey()})
		switch {
		case errors.Is(err, expect.ErrClosed) && len(l.line) > 0:
			return l.takeLine(hidden), nil
		case errors.Is(err, expect.ErrTimeout) && time.Until(deadline) <= 0:
			return "", &expect.Error{Err: fmt.Errorf("%w after %v", expect.ErrTimeout, limits.Timeout), Awaited: "a line"}
		case err != nil:
			return "", &expect.Error{Err: errors.Unwrap(err), Awaited: "a line"}
		case len(l.line)+len(typed.Text) > maxTypedLine:
			l.line = nil
			return "", fmt.Errorf("a line is %w of %d bytes", expect.ErrLimit, maxTypedLine)
		}
		shown, entered := l.edit(typed.Text), typed.Text == "\n"
		if (entered || !hidden) && conn.Enabled(engine.Local, engine.Echo) {
			// A client that has hung up may still have typed a whole line.
			if err := l.Send(ctx, shown); err != nil && !errors.Is(err, expect.ErrClosed) {
				return "", err
			}
		}
		if entered {
			return l.takeLine(hidden), nil
		}
	}
}

// edit applies text or a key to the line, and returns how a terminal shows that.
func (l *Link) edit(typed string) (shown string) {
	switch typed {
	case "\n":
		return "\r\n"
	case backspace, del:
		_, size := utf8.DecodeLastRune(l.line)
		l.line = l.line[:len(l.line)-size]
		return strings.Repeat(eraseChar, min(size, 1))
	case killLine:
		shown, l.line = strings.Repeat(eraseChar, utf8.RuneCount(l.line)), nil
		return shown
	}
	if l.line = append(l.line, typed...); typed[0] < ' ' && typed != "\t" {
		return ""
	}
	return typed
}

func (l *Link) takeLine(hidden bool) string {
	line := string(l.line)
	if l.line = nil; hidden {
		l.Session.Hide(line)
	}
	return line
}
