package stdlib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

const (
	maxCaptures     = 32
	maxPatternDepth = 5000 // captures and repetitions in one pattern

	openCapture = -1 // the end of a capture that has not ended
	noMatch     = -1
)

// A matcher searches one string for a Lua pattern, by backtracking.
type matcher struct {
	L                *lua.LState
	subject, pattern string
	anchored         bool
	spans            []int // as in Match
	steps, depth     int
}

func newMatcher(L *lua.LState, subject, pattern string) *matcher {
	m := &matcher{L: L, subject: subject, spans: make([]int, 2, 8)}
	m.pattern, m.anchored = strings.CutPrefix(pattern, "^")
	return m
}

// find looks for the first match at or after from.
func (m *matcher) find(from int) bool {
	prefix := m.literalPrefix()
	for ; from <= len(m.subject); from++ {
		if prefix != "" && !m.anchored {
			skip := strings.Index(m.subject[from:], prefix)
			if skip < 0 {
				return false
			}
			from += skip
		}
		m.spans, m.depth = m.spans[:2], 0
		if end := m.match(from, 0); end != noMatch {
			m.spans[0], m.spans[1] = from, end
			return true
		}
		if m.anchored {
			break
		}
	}
	return false
}

// literalPrefix returns text with which every match starts.
func (m *matcher) literalPrefix() string {
	for i := range len(m.pattern) {
		switch m.pattern[i] {
		case '*', '?', '-':
			return m.pattern[:max(0, i-1)]
		case '+', '$', '.', '(', ')', '[', '%':
			return m.pattern[:i]
		}
	}
	return m.pattern
}

// result returns what find found. It is valid until the next search.
func (m *matcher) result() Match {
	for i := 3; i < len(m.spans); i += 2 {
		if m.spans[i] == openCapture {
			vm.Raisef(m.L, "unfinished capture")
		}
	}
	return Match{m.subject, m.spans}
}

// nextStart returns where to search after a match.
func (m *matcher) nextStart() int { return max(m.spans[1], m.spans[0]+1) }

// countSteps counts work, so that a search that would take years can be interrupted.
func (m *matcher) countSteps(steps int) {
	if m.steps += steps; m.steps > 1<<16 {
		m.steps = 0
		vm.CheckInterrupt(m.L)
	}
}

// match matches the pattern from p on against the subject from s on, and
// returns where that ends, or noMatch.
func (m *matcher) match(s, p int) int {
	if m.depth++; m.depth > maxPatternDepth {
		vm.Raisef(m.L, "pattern too complex")
	}
	end := m.sequence(s, p)
	m.depth--
	return end
}

func (m *matcher) sequence(s, p int) int {
	for s != noMatch && p < len(m.pattern) {
		m.countSteps(1)
		switch c, next := m.pattern[p], m.patternAt(p+1); {
		case c == '(' && next == ')':
			return m.startCapture(s, p+2, positionCapture)
		case c == '(':
			return m.startCapture(s, p+1, openCapture)
		case c == ')':
			return m.endCapture(s, p+1)
		case c == '$' && p+1 == len(m.pattern):
			if s < len(m.subject) {
				return noMatch
			}
			p++
		case c == '%' && next == 'b':
			s, p = m.balanced(s, p+2), p+4
		case c == '%' && next == 'f':
			s, p = m.frontier(s, p+2)
		case c == '%' && isDigit(next):
			s, p = m.backReference(s, int(next-'0')), p+2
		default:
			end := m.classEnd(p)
			if strings.IndexByte("?*+-", m.patternAt(end)) >= 0 {
				return m.repetition(s, m.pattern[p:end], end)
			}
			if !m.matchesAt(s, m.pattern[p:end]) {
				return noMatch
			}
			s, p = s+1, end
		}
	}
	return s
}

func (m *matcher) patternAt(p int) byte { return byteAt(m.pattern, p) }

// byteAt returns 0 outside text.
func byteAt(text string, i int) byte {
	if i < 0 || i >= len(text) {
		return 0
	}
	return text[i]
}

// repetition matches class as often as the operator at p says, and then the rest.
func (m *matcher) repetition(s int, class string, p int) int {
	minEnd, maxEnd := s, len(m.subject)
	switch m.pattern[p] {
	case '-':
		for ; ; s++ {
			if end := m.match(s, p+1); end != noMatch || !m.matchesAt(s, class) {
				return end
			}
		}
	case '+':
		minEnd++
	case '?':
		maxEnd = min(maxEnd, s+1)
	}
	if class == "." {
		s = maxEnd
	}
	for s < maxEnd && m.matchesAt(s, class) {
		s++
	}
	for ; s >= minEnd; s-- {
		if end := m.match(s, p+1); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *matcher) startCapture(s, p, state int) int {
	if len(m.spans)/2 > maxCaptures {
		vm.Raisef(m.L, "too many captures")
	}
	m.spans = append(m.spans, s, state)
	end := m.match(s, p)
	if end == noMatch {
		m.spans = m.spans[:len(m.spans)-2]
	}
	return end
}

func (m *matcher) endCapture(s, p int) int {
	open := len(m.spans) - 1
	for open > 1 && m.spans[open] != openCapture {
		open -= 2
	}
	if open == 1 {
		vm.Raisef(m.L, "invalid pattern capture")
	}
	m.spans[open] = s
	end := m.match(s, p)
	if end == noMatch {
		m.spans[open] = openCapture
	}
	return end
}

func (m *matcher) balanced(s, p int) int {
	if p+2 > len(m.pattern) {
		vm.Raisef(m.L, "unbalanced pattern")
	}
	opening, closing := m.pattern[p], m.pattern[p+1]
	if s == len(m.subject) || m.subject[s] != opening {
		return noMatch
	}
	for depth := 1; s+1 < len(m.subject); {
		m.countSteps(1)
		switch s++; m.subject[s] {
		case closing:
			if depth--; depth == 0 {
				return s + 1
			}
		case opening:
			depth++
		}
	}
	return noMatch
}

func (m *matcher) frontier(s, p int) (end, rest int) {
	if m.patternAt(p) != '[' {
		vm.Raisef(m.L, "missing '[' after '%%f' in pattern")
	}
	rest = m.classEnd(p)
	if set := m.pattern[p:rest]; inSet(byteAt(m.subject, s-1), set) || !inSet(byteAt(m.subject, s), set) {
		return noMatch, rest
	}
	return s, rest
}

func (m *matcher) backReference(s, capture int) int {
	if capture == 0 || 2*capture >= len(m.spans) || m.spans[2*capture+1] == openCapture {
		vm.Raisef(m.L, "invalid capture index")
	}
	start, end := m.spans[2*capture], m.spans[2*capture+1]
	if end == positionCapture {
		return noMatch
	}
	if m.countSteps(end - start); !strings.HasPrefix(m.subject[s:], m.subject[start:end]) {
		return noMatch
	}
	return s + end - start
}
