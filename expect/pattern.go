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
	length  int
	re      *regexp.Regexp
	extent  func() extent
}

type patternKind uint8

const (
	literalPattern patternKind = iota
	regexpPattern
	eofPattern
	timeoutPattern
	bytesPattern // so many bytes, or all that there are if length is zero
	inputPattern // the empty text before any byte
)

// Literal matches text exactly.
func Literal(text string) Pattern { return Pattern{literal: text} }

// Regexp matches re against all unread text: ^ is its start, and $ is the end
// of what has arrived.
func Regexp(re *regexp.Regexp) Pattern {
	return Pattern{kind: regexpPattern, re: re, extent: sync.OnceValue(func() extent { return extentOf(re) })}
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
	case bytesPattern, inputPattern:
		if p.length > 0 {
			return strconv.Itoa(p.length) + " bytes"
		}
		return "any input"
	}
	return strconv.Quote(p.literal)
}

// extent describes how much of the text a search for a regular expression must cover.
type extent struct {
	newlines     int  // the maximum number in a match, or unbounded
	hasBeginText bool // it has a ^ that means the start of the text
	endAnchored  bool // every match ends where the text does
}

// unbounded stands for any number of newlines. From this many on, a search skips no lines.
const unbounded = 64

func extentOf(re *regexp.Regexp) extent {
	tree, err := syntax.Parse(re.String(), syntax.Perl)
	if err != nil { // POSIX syntax
		return extent{newlines: unbounded}
	}
	return extent{newlines: maxNewlines(tree), hasBeginText: hasOp(tree, syntax.OpBeginText), endAnchored: isEndAnchored(tree)}
}

func maxNewlines(re *syntax.Regexp) int {
	count := 0
	switch re.Op {
	case syntax.OpAnyChar:
		count = 1
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if r == '\n' {
				count++
			}
		}
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			if re.Rune[i] <= '\n' && '\n' <= re.Rune[i+1] {
				count = 1
			}
		}
	case syntax.OpStar, syntax.OpPlus, syntax.OpRepeat:
		times := unbounded
		if re.Op == syntax.OpRepeat && re.Max >= 0 {
			times = re.Max
		}
		count = times * maxNewlines(re.Sub[0])
	default: // For alternatives the sum is too high, which is safe.
		for _, sub := range re.Sub {
			count += maxNewlines(sub)
		}
	}
	return min(count, unbounded)
}

func hasOp(re *syntax.Regexp, op syntax.Op) bool {
	for _, sub := range re.Sub {
		if hasOp(sub, op) {
			return true
		}
	}
	return re.Op == op
}

func isEndAnchored(re *syntax.Regexp) bool {
	if re.Op == syntax.OpConcat || re.Op == syntax.OpCapture {
		return isEndAnchored(re.Sub[len(re.Sub)-1])
	}
	return re.Op == syntax.OpEndText
}
