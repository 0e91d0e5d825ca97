package textfsm

import (
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// maxRetries is how often a quick match may go back before it leaves the line to RE2.
const maxRetries = 2000

// A quickMatch is a backtracking match of a plain line. Templates are mostly runs such as
// \s+ and \S+, which it crosses in one loop, several times as fast as package regexp.
type quickMatch struct {
	line    string
	spans   []int
	retries int
}

// A step reports whether the rest of an expression matches from a place in the line.
type step func(m *quickMatch, at int) bool

func (m *quickMatch) mayRetry() bool {
	m.retries++
	return !m.gaveUp()
}

func (m *quickMatch) gaveUp() bool { return m.retries > maxRetries }

func compileQuick(tree *syntax.Regexp) step {
	return compileStep(tree, func(m *quickMatch, at int) bool {
		m.spans[0], m.spans[1] = 0, at
		return true
	})
}

// compileStep returns the step that matches node, and then next.
func compileStep(node *syntax.Regexp, next step) step {
	if set := asciiSetOf(node); set != nil {
		return runOf(set, 1, 1, false, next)
	}
	switch node.Op {
	case syntax.OpEmptyMatch:
		return next
	case syntax.OpLiteral:
		return literal(node, next)
	case syntax.OpConcat:
		for i := len(node.Sub) - 1; i >= 0; i-- {
			next = compileStep(node.Sub[i], next)
		}
		return next
	case syntax.OpAlternate:
		choice := compileStep(node.Sub[0], next)
		for _, sub := range node.Sub[1:] {
			choice = either(choice, compileStep(sub, next))
		}
		return choice
	case syntax.OpCapture:
		return mark(2*node.Cap, compileStep(node.Sub[0], mark(2*node.Cap+1, next)))
	case syntax.OpQuest, syntax.OpStar, syntax.OpPlus, syntax.OpRepeat:
		return repetition(node, next)
	case syntax.OpBeginText, syntax.OpBeginLine:
		return func(m *quickMatch, at int) bool { return at == 0 && next(m, at) }
	case syntax.OpEndText, syntax.OpEndLine:
		return func(m *quickMatch, at int) bool { return at == len(m.line) && next(m, at) }
	}
	return func(m *quickMatch, _ int) bool { // \b is rare enough to leave to RE2
		m.retries = maxRetries + 1
		return false
	}
}

func literal(node *syntax.Regexp, next step) step {
	text := string(node.Rune)
	if node.Flags&syntax.FoldCase != 0 {
		return func(m *quickMatch, at int) bool {
			end := at + len(node.Rune)
			return end <= len(m.line) && strings.EqualFold(m.line[at:end], text) && next(m, end)
		}
	}
	return func(m *quickMatch, at int) bool { return strings.HasPrefix(m.line[at:], text) && next(m, at+len(text)) }
}

func either(first, second step) step {
	return func(m *quickMatch, at int) bool {
		return m.mayRetry() && (first(m, at) || !m.gaveUp() && second(m, at))
	}
}

// mark notes where a group starts or ends.
func mark(span int, next step) step {
	return func(m *quickMatch, at int) bool {
		before := m.spans[span]
		if m.spans[span] = at; next(m, at) {
			return true
		}
		m.spans[span] = before
		return false
	}
}

func repetition(node *syntax.Regexp, next step) step {
	least, most, lazy := node.Min, node.Max, node.Flags&syntax.NonGreedy != 0
	switch node.Op {
	case syntax.OpQuest:
		least, most = 0, 1
	case syntax.OpStar:
		least, most = 0, -1
	case syntax.OpPlus:
		least, most = 1, -1
	}
	if set := asciiSetOf(node.Sub[0]); set != nil {
		return runOf(set, least, most, lazy, next)
	}
	if node.Op == syntax.OpRepeat {
		return compileStep(node.Simplify(), next)
	}
	var choice step
	again := next
	if most < 0 {
		again = func(m *quickMatch, at int) bool { return choice(m, at) }
	}
	body := compileStep(node.Sub[0], again)
	if choice = either(body, next); lazy {
		choice = either(next, body)
	}
	if least == 1 {
		return body
	}
	return choice
}

// runOf matches from least to most characters of a set. A negative most is no limit.
func runOf(set *asciiSet, least, most int, lazy bool, next step) step {
	return func(m *quickMatch, at int) bool {
		line, end := m.line, at
		if most >= 0 && at+most < len(line) {
			line = line[:at+most]
		}
		for end < len(line) && set[line[end]%utf8.RuneSelf] {
			end++
		}
		if end < at+least {
			return false
		}
		from, to, direction := end, at+least-1, -1
		if lazy {
			from, to, direction = at+least, end+1, 1
		}
		for ; from != to; from += direction {
			if next(m, from) {
				return true
			}
			if !m.mayRetry() {
				break
			}
		}
		return false
	}
}

type asciiSet [utf8.RuneSelf]bool

// asciiSetOf returns what node matches, or nil if that is not one character.
func asciiSetOf(node *syntax.Regexp) *asciiSet {
	var ranges []rune
	switch {
	case node.Op == syntax.OpCharClass:
		ranges = node.Rune
	case node.Op == syntax.OpAnyChar, node.Op == syntax.OpAnyCharNotNL:
		ranges = []rune{0, utf8.RuneSelf}
	case node.Op == syntax.OpLiteral && len(node.Rune) == 1 && node.Flags&syntax.FoldCase == 0:
		ranges = []rune{node.Rune[0], node.Rune[0]}
	default:
		return nil
	}
	var set asciiSet
	for i := 0; i < len(ranges); i += 2 {
		for c := ranges[i]; c <= ranges[i+1] && c < utf8.RuneSelf; c++ {
			set[c] = true
		}
	}
	return &set
}
