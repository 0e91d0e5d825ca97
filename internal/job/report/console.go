package report

import (
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/teltool/teltool/internal/text/printable"
)

// A Console is standard output and standard error, shared by all devices.
type Console struct {
	mu       sync.Mutex
	out, err stream
	dumb     bool      // the terminal can only print lines
	midLine  *liveText // whose line on standard error is unfinished, if any
	progress *progress
	notes    []byte // for standard error, before anything else is written
}

// noteDelay is how long a note may wait for others, so that a fleet that ends
// all at once does not wake the reader of a pipe for each device.
const noteDelay = 100 * time.Millisecond

// A stream is one of the console's two.
type stream struct {
	io.Writer
	terminal, colour bool
}

// NewConsole returns a Console that uses colour on a terminal, unless the
// environment asks for none.
func NewConsole(stdout, stderr io.Writer, getenv func(string) string) *Console {
	dumb := getenv("TERM") == "dumb"
	colour := getenv("NO_COLOR") == "" && !dumb
	newStream := func(w io.Writer) stream {
		file, isFile := w.(*os.File)
		terminal := isFile && term.IsTerminal(int(file.Fd()))
		return stream{w, terminal, terminal && colour}
	}
	return &Console{out: newStream(stdout), err: newStream(stderr), dumb: dumb}
}

// Stdout returns standard output for a script that has it to itself, and what to
// call at the end. On a terminal, control characters are spelt out.
func (c *Console) Stdout() (stdout io.Writer, flush func() error) {
	if !c.out.terminal {
		return c.out.Writer, func() error { return nil }
	}
	guarded := guardedTerminal{printable.NewWriter(c.out), c.out.Writer}
	return guarded, guarded.Flush
}

type guardedTerminal struct {
	*printable.Writer
	terminal io.Writer
}

// Unwrap returns the terminal itself, for a session that is handed to the user.
func (g guardedTerminal) Unwrap() io.Writer { return g.terminal }

// write lets a report have both streams to itself, from the start of a line.
func (c *Console) write(report func(stdout, stderr stream) error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
	c.sayNotes()
	c.progress.hide()
	defer c.progress.show()
	return report(c.out, c.err)
}

// note writes lines to standard error soon, in order with all else.
func (c *Console) note(lines string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
	if len(c.notes) == 0 {
		time.AfterFunc(noteDelay, func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.sayNotes()
		})
	}
	c.notes = append(c.notes, lines...)
}

func (c *Console) sayNotes() {
	c.err.say(string(c.notes))
	c.notes = c.notes[:0]
}

// fragment writes harmless text to standard error.
func (c *Console) fragment(from *liveText, text []byte) {
	if len(text) == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.midLine != from {
		c.endLine()
	}
	c.sayNotes()
	c.progress.hide()
	c.err.say(string(text))
	if c.midLine = from; text[len(text)-1] == '\n' {
		c.midLine = nil
		c.progress.show()
	}
}

func (c *Console) endLine() {
	if c.midLine != nil {
		c.midLine = nil
		c.err.say("\n")
	}
}

// say writes a diagnostic. If that fails, there is nowhere left to say so.
func (s stream) say(text string) {
	if text != "" {
		_, _ = io.WriteString(s, text)
	}
}

// A colour is the parameter of the escape sequence that selects it.
type colour string

const (
	plain  colour = ""
	bold   colour = "1"
	red    colour = "31"
	green  colour = "32"
	yellow colour = "33"
	cyan   colour = "36"
)

func (s stream) paint(c colour, text string) string {
	if !s.colour || c == plain {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

func (s Status) colour() colour {
	switch s {
	case Changed:
		return yellow
	case Failed:
		return red
	case Skipped:
		return cyan
	}
	return green
}
