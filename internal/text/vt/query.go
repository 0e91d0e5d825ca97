package vt

import "fmt"

// A Position is a place on a screen, counted from 1.
type Position struct{ Row, Col int }

// A Query is a question that a peer puts to its terminal.
type Query struct {
	Kind QueryKind
	// Moved is where the peer has just moved the cursor, as it does to measure
	// the screen, or zero. It may be beyond the edges.
	Moved Position
}

// QueryKind says what is asked.
type QueryKind uint8

// The kinds of query.
const (
	noQuery QueryKind = iota
	QueryIdentity
	QueryStatus
	QueryPosition
)

// Answer returns what a VT100 says, with its cursor at the given place.
func (k QueryKind) Answer(cursor Position) string {
	switch k {
	case QueryIdentity:
		return "\x1b[?1;2c"
	case QueryStatus:
		return "\x1b[0n"
	case QueryPosition:
		return fmt.Sprintf("\x1b[%d;%dR", cursor.Row, cursor.Col)
	}
	return ""
}

// query returns what a complete sequence asks, if anything.
func (s *sequence) query() QueryKind {
	const status, position = 5, 6
	switch {
	case s.private:
	case s.control && s.final == 'c', !s.control && s.final == 'Z':
		return QueryIdentity
	case s.control && s.final == 'n' && s.params[0] == status:
		return QueryStatus
	case s.control && s.final == 'n' && s.params[0] == position:
		return QueryPosition
	}
	return noQuery
}
