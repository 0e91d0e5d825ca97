package console

import (
	"bytes"
	"io"

	"github.com/teltool/teltool/engine"
)

// Out returns standard output, for lines that end in \n whether or not the
// terminal is raw.
func (c *Console) Out() io.Writer { return lines{c, c.stdout} }

// Err is Out for standard error.
func (c *Console) Err() io.Writer { return lines{c, c.stderr} }

type lines struct {
	console *Console
	out     io.Writer
}

func (l lines) Write(p []byte) (int, error) {
	text := p
	if l.console.isRaw() {
		text = bytes.ReplaceAll(p, []byte("\n"), []byte("\r\n"))
	}
	return len(p), l.console.write(l.out, text)
}

func (c *Console) write(out io.Writer, data []byte) error {
	if len(data) == 0 {
		return nil
	}
	c.writing.Lock()
	defer c.writing.Unlock()
	_, err := out.Write(data)
	return err
}

func (c *Console) traffic(direction engine.Direction, data []byte) {
	if c.OnTraffic != nil && len(data) > 0 {
		c.OnTraffic(direction, data)
	}
}

// lineEnds converts TELNET line ends for the screen, however the stream is split.
type lineEnds struct {
	afterCR bool
	heldCR  bool
	text    []byte
}

// lineStyle is what becomes of line ends.
type lineStyle int

const (
	asSent lineStyle = iota
	toCRLF           // a bare LF gains a CR, as a cooked terminal would give it
	toLF             // CR LF loses its CR, for a pipe
)

// fit returns data without the NUL that follows a CR, and in the given style.
// The result is valid until the next call.
func (e *lineEnds) fit(data []byte, style lineStyle) []byte {
	e.text = e.text[:0]
	for len(data) > 0 {
		if e.heldCR && data[0] != '\n' {
			e.text = append(e.text, '\r')
		}
		run := 1
		switch b := data[0]; {
		case b == 0 && e.afterCR, b == '\r' && style == toLF:
		case b == '\n' && style == toCRLF && !e.afterCR:
			e.text = append(e.text, "\r\n"...)
		case b == '\r':
			e.text = append(e.text, b)
		default:
			if run = 1 + bytes.IndexAny(data[1:], "\r\n"); run == 0 {
				run = len(data)
			}
			e.text = append(e.text, data[:run]...)
		}
		e.afterCR = data[0] == '\r'
		e.heldCR = e.afterCR && style == toLF
		data = data[run:]
	}
	return e.text
}

// flush returns a CR that was waiting to see what follows.
func (e *lineEnds) flush() []byte {
	if !e.heldCR {
		return nil
	}
	e.heldCR = false
	return []byte{'\r'}
}
