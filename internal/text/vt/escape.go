// Package vt makes text of what a peer sends to a terminal. A Filter only
// removes control sequences; a Screen obeys them. Neither depends on how the
// stream was split, and neither assumes an encoding.
package vt

const (
	nul = 0x00
	bel = 0x07
	esc = 0x1b

	// A longer sequence is dropped, so that a stray ESC cannot hide the output. A line end
	// also drops an unfinished sequence.
	maxSequenceLen = 4096
	maxParam       = 9999
)

type escapeState uint8

const (
	ground escapeState = iota
	afterEscape
	inCharset // ESC ( B and similar
	inControl // ESC [ … final
	inString  // ESC ] … BEL, and the other strings
)

// sequence is an ECMA-48 escape sequence, whole or in part.
type sequence struct {
	state   escapeState
	length  int
	control bool // it began with ESC [
	private bool // it is a vendor's, or a choice of character set
	params  [2]int
	param   int // the index of the parameter being read
	final   byte
}

type outcome uint8

const (
	isText outcome = iota // the byte is no part of a sequence
	isPart
	isFinal
)

// step takes the next byte of the stream.
func (s *sequence) step(b byte) outcome {
	if b == esc {
		*s = sequence{state: afterEscape}
		return isPart
	}
	if s.state == ground {
		return isText
	}
	s.length++
	switch {
	case b == '\n' || s.length > maxSequenceLen:
	case s.state == inString:
		if b == bel {
			s.state = ground
		}
		return isPart
	case b == nul: // padding
		return isPart
	case b >= ' ' && b <= '~':
		return s.advance(b)
	}
	s.state = ground
	return isText
}

func (s *sequence) advance(b byte) outcome {
	switch {
	case s.state == inControl && b < '@':
		s.addToParams(b)
	case s.state == afterEscape && b == '[':
		s.state, s.control = inControl, true
	case s.state == afterEscape && (b == ']' || b == 'P' || b == 'X' || b == '^' || b == '_'):
		s.state = inString
	case s.state != inControl && b < '0':
		s.state, s.private = inCharset, true
	default:
		s.state, s.final = ground, b
		return isFinal
	}
	return isPart
}

func (s *sequence) addToParams(b byte) {
	switch {
	case b == ';':
		s.param++
	case b < '0' || b > '9':
		s.private = true
	case s.param < len(s.params):
		s.params[s.param] = min(s.params[s.param]*10+int(b-'0'), maxParam)
	}
}

// count returns a parameter that is 1 where it is left out.
func (s *sequence) count(index int) int { return max(1, s.params[index]) }
