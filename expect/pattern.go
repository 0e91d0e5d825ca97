package expect

import (
	"regexp"
	"regexp/syntax"
	"strconv"
	"sync"
)

// A Pattern is something to wait for. Patterns may be shared between sessions.
// The zero Pattern is the empty literal, which matches at once.
type Pattern struct {
	kind    patternKind
	literal string
	re      *regexp.Regexp
	reach   func() reach
}

type patternKind uint8

const (
	literalPattern patternKind = iota
	regexpPattern
	eofPattern
	timeoutPattern
)

// Literal matches text exactly.
func Literal(text string) Pattern { return Pattern{literal: text} }

// Regexp matches re against all unread text: ^ is its start, and $ is the end
// of what has arrived.
func Regexp(re *regexp.Regexp) Pattern {
	return Pattern{kind: regexpPattern, re: re, reach: sync.OnceValue(func() reach { return reachOf(re) })}
}

// EOF matches when the peer has closed and no other case matches what is left.
func EOF() Pattern { return Pattern{kind: eofPattern} }

// Timeout matches when the time for the wait has passed.
func Timeout() Pattern { return Pattern{kind: timeoutPattern} }

// String describes the pattern for a message.
func (p Pattern) String() string {
	switch p.kind {
	case regexpPattern:
		return "/" + p.re.String() + "/"
	case eofPattern:
		return "EOF"
	case timeoutPattern:
		return "a timeout"
	}
	return strconv.Quote(p.literal)
}

// reach is how much text a regular expression has to see.
type reach struct {
	newlines   int  // the most that a match can hold, or unbounded
	seesStart  bool // it has a ^ that means the start of the text
	onlyAtTail bool // every match ends where the text does
}

// unbounded is more lines than are worth counting back.
const unbounded = 64

func reachOf(re *regexp.Regexp) reach {
	tree, err := syntax.Parse(re.String(), syntax.Perl)
	if err != nil { // POSIX syntax
		return reach{newlines: unbounded}
	}
	return reach{newlines: mostNewlines(tree), seesStart: hasOp(tree, syntax.OpBeginText), onlyAtTail: endsAtTail(tree)}
}

func mostNewlines(re *syntax.Regexp) int {
	most := 0
	switch re.Op {
	case syntax.OpAnyChar:
		most = 1
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if r == '\n' {
				most++
			}
		}
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			if re.Rune[i] <= '\n' && '\n' <= re.Rune[i+1] {
				most = 1
			}
		}
	case syntax.OpStar, syntax.OpPlus, syntax.OpRepeat:
		times := unbounded
		if re.Op == syntax.OpRepeat && re.Max >= 0 {
			times = re.Max
		}
		most = times * mostNewlines(re.Sub[0])
	default: // A sum is too much for alternatives, but never too little.
		for _, sub := range re.Sub {
			most += mostNewlines(sub)
		}
	}
	return min(most, unbounded)
}

func hasOp(re *syntax.Regexp, op syntax.Op) bool {
	for _, sub := range re.Sub {
		if hasOp(sub, op) {
			return true
		}
	}
	return re.Op == op
}

func endsAtTail(re *syntax.Regexp) bool {
	if re.Op == syntax.OpConcat || re.Op == syntax.OpCapture {
		return endsAtTail(re.Sub[len(re.Sub)-1])
	}
	return re.Op == syntax.OpEndText
}
