package report

import (
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/text/backlog"
	"github.com/teltool/teltool/internal/text/printable"
)

// A Console is standard output and standard error, shared by all devices.
type Console struct {
	// live holds what devices show as they work, so that they never wait for mu.
	live backlog.Queue

	mu       sync.Mutex
	out, err stream
	dumb     bool      // the terminal can only print lines
	midLine  *liveText // whose line on standard error is unfinished, if any
	progress *progress
	notes    []byte // for standard error, before anything else is written
}

// noteDelay is how long status lines are buffered, so that many devices that finish
// together cause one write.
const noteDelay = 100 * time.Millisecond

// A stream is standard output or standard error.
type stream struct {
	io.Writer
	terminal, colour bool
}

// NewConsole returns a Console that uses colour on a terminal, unless the
// environment asks for none.
func NewConsole(stdout, stderr io.Writer, getenv func(string) string) *Console {
	dumb := getenv("TERM") == "dumb"
	colour := getenv("NO_COLOR") == ""
	newStream := func(w io.Writer) stream {
		file, isFile := w.(*os.File)
		terminal := isFile && term.IsTerminal(int(file.Fd()))
		if terminal && !console.EnableEscapes(file) {
			dumb = true
		}
		return stream{w, terminal, terminal && colour && !dumb}
	}
	out, err := newStream(stdout), newStream(stderr)
	return &Console{out: out, err: err, dumb: dumb}
}

// Stdout returns standard output for a single script, and a function to call at the end.
// On a terminal, control characters are escaped.
func (c *Console) Stdout() (stdout io.Writer, flush func() error) {
	if !c.out.terminal {
		return scriptOutput{c, c.out.Writer}, func() error { return nil }
	}
	escaping := printable.NewWriter(c.out)
	return scriptOutput{c, escaping}, escaping.Flush
}

type scriptOutput struct {
	console *Console
	out     io.Writer
}

func (o scriptOutput) Write(p []byte) (int, error) {
	o.console.live.FlushUnlessStalled() // so that the two streams keep their order
	return o.out.Write(p)
}

// Unwrap returns the terminal itself, for a session that is handed to the user.
func (o scriptOutput) Unwrap() io.Writer { return o.console.out.Writer }

// Flush waits until all that was shown live has been written.
func (c *Console) Flush() { c.live.Flush() }

// write calls report with exclusive use of both streams, at the start of a line.
func (c *Console) write(report func(stdout, stderr stream) error) error {
	c.Flush()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
	c.flushNotes()
	c.progress.hide()
	defer c.progress.show()
	return report(c.out, c.err)
}

// note buffers lines for standard error. Their order with other output is kept.
func (c *Console) note(lines string) {
	c.Flush()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endLine()
	if len(c.notes) == 0 {
		time.AfterFunc(noteDelay, func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.flushNotes()
		})
	}
	c.notes = append(c.notes, lines...)
}

func (c *Console) flushNotes() {
	c.err.print(string(c.notes))
	c.notes = c.notes[:0]
}

// writeLive queues text, which is already escaped, for standard error.
func (c *Console) writeLive(from *liveText, text []byte) {
	if len(text) > 0 {
		c.live.Add(string(text), func(text string) { c.showLive(from, text) })
	}
}

func (c *Console) showLive(from *liveText, text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.midLine != from {
		c.endLine()
	}
	c.flushNotes()
	c.progress.hide()
	c.err.print(text)
	if c.midLine = from; text[len(text)-1] == '\n' {
		c.midLine = nil
		c.progress.show()
	}
}

func (c *Console) endLine() {
	if c.midLine != nil {
		c.midLine = nil
		c.err.print("\n")
	}
}

// print writes a diagnostic. It ignores errors, since there is nowhere to report them.
func (s stream) print(text string) {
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
