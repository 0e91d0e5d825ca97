package dialog

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// MaxLineLen bounds prompts, pagers and questions.
	MaxLineLen = 512
	// maxLogLines is how many log lines may follow a prompt.
	maxLogLines = 200
	// RefusalLines is how far into an output a refusal may stand. Further on, the
	// same words are more likely a log or a file that the command shows.
	RefusalLines = 4
	// AnyLine lets a refusal stand anywhere.
	AnyLine = -1
)

// A Line is one line of a text, less the spaces round it and any log message
// that cut into it. Of a very long line it holds only the end.
type Line struct {
	Text       []byte
	Start, End int  // offsets of the whole line, without its line end
	logged     bool // a log message was cut off
}

func (d *Dialog) lineAt(text []byte, start, end int) Line {
	l := Line{Text: text[max(start, end-MaxLineLen):end], Start: start, End: end}
	if end < len(text) { // A message that has not ended hides nothing yet.
		if at := d.Facts.Logs.Index(l.Text); at >= 0 {
			l.Text, l.logged = l.Text[:at], true
		}
	}
	l.Text = bytes.TrimSpace(l.Text)
	return l
}

// LastLines yields up to n lines that are not blank, from the end of text. It
// stops at one that is too long to be of interest.
func (d *Dialog) LastLines(text []byte, n int) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for end, skipped := len(text), 0; n > 0 && skipped <= maxLogLines; {
			from := max(0, end-2*MaxLineLen)
			start := from + bytes.LastIndexByte(text[from:end], '\n') + 1
			if l := d.lineAt(text, start, end); len(l.Text) == 0 {
				skipped++
			} else if n--; !yield(l) {
				return
			}
			if start == from {
				return
			}
			end = start - 1
		}
	}
}

// LastLine returns the last line of text that is not blank, if there is one.
func (d *Dialog) LastLine(text []byte) Line {
	for l := range d.LastLines(text, 1) {
		return l
	}
	return Line{}
}

// IsBlank reports whether text holds nothing but spaces and log messages.
func (d *Dialog) IsBlank(text []byte) bool { return len(d.LastLine(text).Text) == 0 }

// Tail returns the line at which the device may be waiting: the cursor's, or
// one that only log messages have followed.
func (d *Dialog) Tail() Line {
	text := d.screen.Text()
	cursor := d.lineAt(text, len(d.screen.Lines()), len(text))
	if len(cursor.Text) > 0 {
		return cursor
	}
	if last := d.LastLine(text); len(last.Text) > 0 && (last.logged || len(d.Facts.Logs.Lines(text[last.End:])) > 0) {
		return last
	}
	return cursor
}

// RefusalIn returns the refusal that starts within so many lines of output, or "".
func (d *Dialog) RefusalIn(output string, lines int) string {
	for rest := output; rest != "" && lines != 0; {
		text, after, _ := strings.Cut(rest, "\n")
		text = strings.TrimSpace(text[:min(len(text), MaxLineLen)])
		if d.Facts.Errors.MatchString(text) {
			return strings.TrimSpace(rest[:min(len(rest), MaxLineLen/3)])
		}
		if rest = after; text != "" && !d.Facts.Logs.MatchString(text) {
			lines--
		}
	}
	return ""
}

// ErrRefused marks the error for a command that the device read and turned down.
var ErrRefused = errors.New("the device refused")

// Refused returns the error for a command that the device refused in the given words.
func (d *Dialog) Refused(command, words string) error {
	return fmt.Errorf("%w %w", ErrRefused, d.Errorf(fault.Command, "%q: %q", strings.TrimSpace(command), words))
}

// TrimBlankLines removes the blank lines round text, and its last line end.
func TrimBlankLines(text string) string {
	first := len(text) - len(strings.TrimLeft(text, " \n"))
	if first == len(text) {
		return ""
	}
	end := pattern.EndOfLine(pattern.View(text), len(strings.TrimRight(text, " \n")))
	return text[strings.LastIndexByte(text[:first], '\n')+1 : end]
}
