package vt

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// apply applies a complete escape sequence. Colours and modes are ignored.
func (s *Screen) apply(q *sequence) {
	switch {
	case q.private:
	case q.query() != noQuery:
		s.replies = append(s.replies, q.query().Answer(Position{s.row + 1, s.column() + 1})...)
	case q.control:
		s.applyControl(q)
	case q.final == 'E' || q.final == 'D':
		s.newLine()
	case q.final == '7':
		s.saveCursor()
	case q.final == '8':
		s.moveTo(s.saved.row, s.saved.column)
	}
}

func (s *Screen) applyControl(q *sequence) {
	switch q.final {
	case 'A':
		s.up(q.count(0))
	case 'B':
		s.down(q.count(0))
	case 'C':
		s.applyPendingMoves()
		s.right(q.count(0))
	case 'D':
		s.applyPendingMoves()
		s.left(q.count(0))
	case 'G':
		s.moveTo(s.row, q.count(0)-1)
	case 'H', 'f':
		s.moveTo(q.count(0)-1, q.count(1)-1)
	case 'J':
		s.eraseInDisplay(q.params[0])
	case 'K':
		s.eraseInLine(q.params[0])
	case 'M': // Deleting a line further up is a way to scroll.
		if s.row < s.textRow {
			s.breakLine()
		}
	case 'P':
		s.deleteChars(q.count(0))
	case 's':
		s.saveCursor()
	case 'u':
		s.moveTo(s.saved.row, s.saved.column)
	}
}

func (s *Screen) saveCursor() { s.saved.row, s.saved.column = s.row, s.column() }

// column returns the cursor's column from 0, which stops at the right edge.
func (s *Screen) column() int {
	if s.pendingCR {
		return 0
	}
	visible := s.text[s.line:min(s.cursor, s.line+utf8.UTFMax*s.cols)]
	return min(utf8.RuneCount(visible)+s.pastEnd, s.cols-1)
}

func (s *Screen) charAfterCursor() int {
	_, size := utf8.DecodeRune(s.text[s.cursor:])
	return size
}

// moveTo moves the cursor. A new row starts a line of text only when something is written
// there, since some devices move the cursor only to measure the screen.
func (s *Screen) moveTo(row, column int) {
	s.row = min(row, s.rows-1)
	s.toColumn(column)
}

func (s *Screen) moveRow(by int) {
	s.row = max(0, min(s.row+by, s.rows-1))
	s.textRow = s.row
}

func (s *Screen) toColumn(column int) {
	s.beginRevision()
	s.cursor, s.pastEnd, s.pendingCR = s.line, 0, false
	s.right(column)
	s.trimErased()
}

func (s *Screen) left(n int) {
	s.beginRevision()
	s.pastEnd, n = max(0, s.pastEnd-n), max(0, n-s.pastEnd)
	for ; n > 0 && s.cursor > s.line; n-- {
		_, size := utf8.DecodeLastRune(s.text[s.line:s.cursor])
		s.cursor -= size
	}
	s.trimErased()
}

func (s *Screen) right(n int) {
	for ; n > 0 && s.cursor < len(s.text); n-- {
		s.cursor += s.charAfterCursor()
	}
	s.pastEnd = min(s.pastEnd+n, s.cols-1)
}

func (s *Screen) up(n int) {
	column := s.column()
	s.moveRow(-n)
	if s.droppedLine { // The first step is back to the pager, not to the output above it.
		s.droppedLine = false
		if n--; n == 0 {
			s.Retract(s.line, s.isRest)
			return
		}
	}
	for ; n > 0 && s.line > 0 && len(s.below) < s.rows; n-- {
		// Limit the search, or each move over a long line would be slow.
		nearby := max(0, s.line-maxSequenceLen)
		start := nearby + bytes.LastIndexByte(s.text[nearby:s.line-1], '\n') + 1
		if start == nearby && nearby > 0 {
			break
		}
		s.below = append(s.below, bytes.Clone(s.Line()))
		s.text, s.line = s.text[:s.line-1], start
	}
	s.retracted = false
	s.toColumn(column)
}

func (s *Screen) down(n int) {
	column := s.column()
	s.moveRow(n)
	for ; n > 0 && len(s.below) > 0; n-- {
		s.breakLine()
	}
	s.toColumn(column)
}

func (s *Screen) eraseInLine(part int) {
	const toEnd, toStart = 0, 1
	s.applyPendingMoves()
	s.beginRevision()
	column := s.column()
	switch {
	case part == toEnd:
		s.text = s.text[:s.cursor]
	case part == toStart && s.cursor < len(s.text):
		s.text = slices.Replace(s.text, s.line, s.cursor+s.charAfterCursor(), bytes.Repeat([]byte{' '}, column+1)...)
		s.toColumn(column)
	default:
		s.clearLine()
		s.pastEnd = column
	}
}

// eraseInDisplay leaves what has been shown in the scroll-back, where nothing is written over it.
func (s *Screen) eraseInDisplay(part int) {
	const toEnd, all = 0, 2
	switch {
	case part == toEnd:
		s.eraseInLine(toEnd)
		s.below = nil
	case part == all && len(s.Line()) > 0 && !s.retracted:
		column := s.column()
		s.breakLine()
		s.toColumn(column)
	}
}

func (s *Screen) deleteChars(n int) {
	s.applyPendingMoves()
	start, pastEnd := s.cursor, s.pastEnd
	s.right(n)
	s.text = slices.Delete(s.text, start, s.cursor)
	s.cursor, s.pastEnd = start, pastEnd
}

func (s *Screen) beginRevision() {
	if s.retracted {
		s.clearLine()
	}
	s.revised, s.retracted = true, false
}

// trimErased drops the spaces that the cursor has gone back over at the end of
// the line. They erased something, and are not text.
func (s *Screen) trimErased() {
	if s.row == s.textRow {
		s.text = s.text[:s.cursor+len(bytes.TrimRight(s.text[s.cursor:], " "))]
	}
}
