package vt

import (
	"bytes"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// Screen renders a stream as a terminal with endless scroll-back and no right
// margin would. Its text ends with the line that the cursor is on.
type Screen struct {
	cols, rows int
	sequence   sequence
	replies    []byte
	written    int

	text    []byte
	line    int      // where the cursor's line starts in text
	cursor  int      // an offset into text, on that line
	pastEnd int      // how many columns the cursor stands past the line's end
	below   [][]byte // lines under the cursor, the nearest last

	row, textRow int // from 0: the cursor's row, and that of the text's last line
	saved        struct{ row, column int }

	pendingCR   bool // a CR was read, and is applied only if no LF follows
	revised     bool // the cursor has gone back on this line
	retracted   bool // see Retract
	droppedLine bool // the line above the cursor was a retracted one, which is not in text
	isRest      func(text []byte) bool
}

// NewScreen returns a Screen that claims the given size when it is asked.
func NewScreen(cols, rows int) *Screen { return &Screen{cols: cols, rows: rows} }

// Text returns all that is shown. It is valid until the Screen changes.
func (s *Screen) Text() []byte { return s.text }

// Lines returns the text above the cursor's line.
func (s *Screen) Lines() []byte { return s.text[:s.line] }

// Line returns the line that the cursor is on.
func (s *Screen) Line() []byte { return s.text[s.line:] }

// BeforeCursor returns the part of Line that is left of the cursor.
func (s *Screen) BeforeCursor() []byte { return s.text[s.line:s.cursor] }

// Written counts the bytes of text so far, with those that were written over or forgotten.
func (s *Screen) Written() int { return s.written }

// Revised reports whether the cursor has gone back on its line, as it does before a redraw.
func (s *Screen) Revised() bool { return s.revised }

// Discard forgets the first n bytes of Lines.
func (s *Screen) Discard(n int) {
	s.text = s.text[:copy(s.text, s.text[n:])]
	s.line, s.cursor = s.line-n, s.cursor-n
}

// Take returns part, a slice of Text, as a string, and forgets all of Lines.
// A large part is handed over instead of copied.
func (s *Screen) Take(part []byte) string {
	const maxCopySize = 4 << 10
	if len(part) <= maxCopySize {
		taken := string(part)
		s.Discard(s.line)
		return taken
	}
	old := s.text
	s.text = bytes.Clone(s.Line()) // Nothing writes to the old array again.
	s.line, s.cursor = 0, s.cursor-s.line
	if cap(old) <= maxPooledSize {
		defer recycle(old)
		return string(part)
	}
	return unsafe.String(&part[0], len(part))
}

// Clear forgets all text.
func (s *Screen) Clear() {
	s.cutAt(0)
	s.revised, s.retracted = false, false
}

// Retract removes a pager's prompt, which starts the line at the given offset, along with
// later text and any part of the prompt that has not arrived yet. It is needed because
// devices erase such prompts with the wrong number of backspaces, or not at all. isRest
// reports whether late text on that line is part of the prompt.
func (s *Screen) Retract(line int, isRest func(text []byte) bool) {
	s.cutAt(line)
	s.retracted, s.isRest = true, isRest
}

func (s *Screen) cutAt(line int) {
	s.line, s.below, s.droppedLine = line, nil, false
	s.clearLine()
}

// Render takes the next part of the stream. It returns the answers to any
// queries in it, which the caller must send to the peer.
func (s *Screen) Render(p []byte) (replies []byte) {
	s.replies = nil
	for len(p) > 0 {
		if s.appending() {
			start := len(s.text)
			text, n := appendPlain(s.text, p)
			s.text = text
			s.noteAppended(start)
			if p = p[n:]; len(p) == 0 {
				break
			}
		}
		switch s.sequence.step(p[0]) {
		case isText:
			s.show(p[0])
		case isFinal:
			s.apply(&s.sequence)
		}
		p = p[1:]
	}
	return s.replies
}

// appending reports whether plain text would simply be added to the end.
func (s *Screen) appending() bool {
	return s.sequence.state == ground && s.cursor == len(s.text) && s.pastEnd == 0 &&
		len(s.below) == 0 && s.row == s.textRow && !s.pendingCR && !s.revised && !s.retracted && !s.droppedLine
}

func (s *Screen) noteAppended(start int) {
	added := s.text[start:]
	s.written += len(added)
	if s.row < s.rows-1 {
		s.moveRow(bytes.Count(added, []byte{'\n'}))
	}
	if last := bytes.LastIndexByte(added, '\n'); last >= 0 {
		s.line = start + last + 1
	}
	s.cursor = len(s.text)
}

func (s *Screen) show(b byte) {
	const shiftOut, shiftIn, xon, xoff = 0x0e, 0x0f, 0x11, 0x13
	switch b {
	case nul, bel, shiftOut, shiftIn, xon, xoff:
	case '\r':
		s.pendingCR = true
	case '\n':
		s.newLine()
	case '\b':
		s.applyPendingMoves()
		s.left(1)
	default: // Other control characters are data, such as a banner's ^C.
		s.applyPendingMoves()
		s.put(b)
	}
}

// applyPendingMoves applies the cursor moves that were delayed until more text arrived.
func (s *Screen) applyPendingMoves() {
	if s.pendingCR {
		s.toColumn(0)
	}
	if s.row != s.textRow {
		column := s.column()
		if s.textRow = s.row; len(s.Line()) > 0 {
			s.breakLine()
		}
		s.toColumn(column)
	}
}

func (s *Screen) put(b byte) {
	s.droppedLine = false
	s.written++
	for ; s.pastEnd > 0; s.pastEnd-- {
		s.text = append(s.text, ' ')
		s.cursor++
	}
	// A character of several bytes replaces one character, with its first byte.
	replaced := s.charAfterCursor()
	if !utf8.RuneStart(b) && s.cursor > s.line && s.text[s.cursor-1] >= utf8.RuneSelf && len(s.text)-s.cursor < maxSequenceLen {
		replaced = 0
	}
	s.text = slices.Replace(s.text, s.cursor, s.cursor+replaced, b)
	s.cursor++
}

func (s *Screen) newLine() {
	blank := len(bytes.TrimLeft(s.Line(), " ")) == 0 || s.retracted && s.isRest(s.Line())
	if blank && (s.revised || s.retracted) {
		s.clearLine()
	}
	if s.droppedLine = blank && s.retracted; !s.droppedLine {
		s.breakLine()
	}
	s.pendingCR, s.revised, s.retracted = false, false, false
	s.moveRow(1)
}

// breakLine puts the cursor at the start of the next line.
func (s *Screen) breakLine() {
	s.text = append(s.text, '\n')
	s.line, s.cursor, s.pastEnd = len(s.text), len(s.text), 0
	if last := len(s.below) - 1; last >= 0 {
		s.text, s.below = append(s.text, s.below[last]...), s.below[:last]
	}
}

func (s *Screen) clearLine() {
	s.text, s.cursor, s.pastEnd = s.text[:s.line], s.line, 0
}
