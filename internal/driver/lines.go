package driver

import (
	"bytes"
	"iter"
	"strings"
	"unsafe"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// longestPrompt bounds prompts, pagers and questions.
	longestPrompt = 512
	// mostLogLines is how many log lines may follow a prompt.
	mostLogLines = 200
)

// A line is one line of a text, less the spaces round it and any log message
// that cut into it. Of a very long line it holds only the end.
type line struct {
	text       []byte
	start, end int  // offsets of the whole line, without its line end
	logged     bool // a log message was cut off
}

func (d *Device) lineAt(text []byte, start, end int) line {
	l := line{text: text[max(start, end-longestPrompt):end], start: start, end: end}
	if end < len(text) { // A message that has not ended hides nothing yet.
		if at := d.platform.Logs.Index(l.text); at >= 0 {
			l.text, l.logged = l.text[:at], true
		}
	}
	l.text = bytes.TrimSpace(l.text)
	return l
}

// backwards yields the lines of text from the last, which is empty if text ends
// with a line end. It stops at one that is too long to be of interest.
func (d *Device) backwards(text []byte) iter.Seq[line] {
	return func(yield func(line) bool) {
		for end := len(text); end >= 0; {
			from := max(0, end-2*longestPrompt)
			start := from + bytes.LastIndexByte(text[from:end], '\n') + 1
			if !yield(d.lineAt(text, start, end)) || start == from {
				return
			}
			end = start - 1
		}
	}
}

// lastLines yields up to n lines from the end of text that say something.
func (d *Device) lastLines(text []byte, n int) iter.Seq[line] {
	return func(yield func(line) bool) {
		skipped := 0
		for l := range d.backwards(text) {
			if len(l.text) == 0 {
				skipped++
			} else if n--; !yield(l) {
				return
			}
			if n == 0 || skipped > mostLogLines {
				return
			}
		}
	}
}

// lastLine returns the last line of text that says something, if there is one.
func (d *Device) lastLine(text []byte) line {
	for l := range d.lastLines(text, 1) {
		return l
	}
	return line{}
}

// tail returns the line at which the device may be waiting: the cursor's, or
// one that only log messages have followed.
func (d *Device) tail() line {
	text := d.screen.Text()
	cursor := d.lineAt(text, len(d.screen.Lines()), len(text))
	if len(cursor.text) > 0 {
		return cursor
	}
	if last := d.lastLine(text); len(last.text) > 0 && (last.logged || len(d.platform.Logs.Lines(text[last.end:])) > 0) {
		return last
	}
	return cursor
}

func hasLine(text []byte, p *pattern.Pattern) bool {
	return p != nil && len(pattern.Set{p}.Lines(text)) > 0
}

// trimBlankLines removes the blank lines round text, and its last line end.
func trimBlankLines(text string) string {
	first := len(text) - len(strings.TrimLeft(text, " \n"))
	if first == len(text) {
		return ""
	}
	end := pattern.EndOfLine(view(text), len(strings.TrimRight(text, " \n")))
	return text[strings.LastIndexByte(text[:first], '\n')+1 : end]
}

// view returns the bytes of text, for reading only. Outputs are too large to copy.
func view(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }
