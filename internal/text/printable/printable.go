// Package printable makes a peer's text safe for a terminal. Control characters are
// escaped, as in \x1b, so that they cannot move the cursor, change the window title or
// hide text. All other bytes are kept, whatever their encoding.
package printable

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text escapes every control character but tab and line ends. CR LF becomes LF.
func Text(text string) string {
	return escape(strings.ReplaceAll(text, "\r\n", "\n"), true)
}

// Line escapes every control character, so that the result is one line.
func Line(text string) string { return escape(text, false) }

func escape(text string, keepLayout bool) string {
	var escaped []byte
	copied := 0
	for at := 0; at < len(text); {
		c := text[at]
		if ' ' <= c && c <= '~' || keepLayout && (c == '\n' || c == '\t') {
			at++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[at:])
		if size == 1 {
			r = rune(c) // an 8-bit terminal obeys a bare 0x80 to 0x9f
		}
		if unicode.IsControl(r) || reordersText(r) {
			escaped = appendEscape(append(escaped, text[copied:at]...), r, size)
			copied = at + size
		}
		at += size
	}
	if copied == 0 {
		return text
	}
	return string(append(escaped, text[copied:]...))
}

// reordersText reports whether r is a bidirectional override or isolate.
func reordersText(r rune) bool {
	return 0x202a <= r && r <= 0x202e || 0x2066 <= r && r <= 0x2069
}

func appendEscape(to []byte, r rune, size int) []byte {
	switch {
	case r == '\n':
		return append(to, `\n`...)
	case r == '\r':
		return append(to, `\r`...)
	case r == '\t':
		return append(to, `\t`...)
	case size == 1:
		return fmt.Appendf(to, `\x%02x`, r)
	}
	return fmt.Appendf(to, `\u%04x`, r)
}

// Writer is Text for a stream, however that is split into writes.
type Writer struct {
	out  io.Writer
	held string // a CR or an incomplete character, held until the next write
}

// NewWriter returns a Writer that passes harmless text to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

func (w *Writer) Write(p []byte) (int, error) {
	text := w.held + string(p)
	end := incompleteAt(text)
	w.held = strings.Clone(text[end:])
	return len(p), w.emit(text[:end])
}

// Flush writes what was held back. Call it when the stream ends.
func (w *Writer) Flush() error {
	text := w.held
	w.held = ""
	return w.emit(text)
}

func (w *Writer) emit(text string) error {
	if text == "" {
		return nil
	}
	_, err := io.WriteString(w.out, Text(text))
	return err
}

// incompleteAt returns the offset of a final CR or incomplete character, or else len(text).
func incompleteAt(text string) int {
	if strings.HasSuffix(text, "\r") {
		return len(text) - 1
	}
	for at := max(0, len(text)-utf8.UTFMax+1); at < len(text); at++ {
		if !utf8.FullRuneInString(text[at:]) {
			return at
		}
	}
	return len(text)
}
