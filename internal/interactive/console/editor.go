package console

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/teltool/teltool/internal/conn/client"
)

const tabStop = 8

// editor holds the unfinished line, and draws it as a terminal's driver would.
type editor struct {
	line    []byte
	columns []int // where the cursor stood before each byte of line
	column  int   // where it stands, after the peer's output too
	hidden  bool  // echo is off
	litEcho bool
	echo    []byte // what is yet to be shown
}

// follow updates the cursor's column for text that is shown.
func (e *editor) follow(text []byte) {
	if i := bytes.LastIndexByte(text, '\r'); i >= 0 {
		e.column, text = 0, text[i+1:]
	}
	for _, b := range text {
		switch {
		case b == '\t':
			e.column += tabStop - e.column%tabStop
		case b == '\b':
			e.column = max(e.column-1, 0)
		case !isControl(b) && utf8.RuneStart(b):
			e.column++
		}
	}
}

func isControl(b byte) bool { return b < ' ' || b == 0x7f }

func (e *editor) draw(text string) {
	if !e.hidden {
		e.echo = append(e.echo, text...)
		e.follow([]byte(text))
	}
}

func (e *editor) drawKey(key byte) {
	if isControl(key) && key != '\t' && !e.litEcho {
		e.draw(client.Key(key).String())
	} else {
		e.draw(string([]byte{key}))
	}
}

func (e *editor) insert(key byte) {
	e.line, e.columns = append(e.line, key), append(e.columns, e.column)
	e.drawKey(key)
	if char, _ := utf8.DecodeLastRune(e.line); !e.hidden && isWide(char) {
		e.column++
	}
}

func isWide(char rune) bool {
	kind := width.LookupRune(char).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// take returns the line, and starts another.
func (e *editor) take() []byte {
	line := e.line
	e.line, e.columns = nil, e.columns[:0]
	return line
}

func (e *editor) eraseChar() {
	_, size := utf8.DecodeLastRune(e.line)
	e.truncate(len(e.line) - size)
}

func (e *editor) eraseWord() {
	rest := bytes.TrimRightFunc(e.line, unicode.IsSpace)
	e.truncate(len(bytes.TrimRightFunc(rest, func(r rune) bool { return !unicode.IsSpace(r) })))
}

func (e *editor) truncate(length int) {
	if length == len(e.line) {
		return
	}
	for range e.column - e.columns[length] {
		e.draw("\b \b")
	}
	e.line, e.columns = e.line[:length], e.columns[:length]
}

// redraw shows the line again, from where the cursor is.
func (e *editor) redraw() {
	for _, key := range e.take() {
		e.insert(key)
	}
}
