package stdlib

import "github.com/teltool/teltool/internal/lua51/vm"

// classEnd returns the end of the class that starts at p: a byte, ".", "%a" or "[set]".
func (m *matcher) classEnd(p int) int {
	switch m.pattern[p] {
	case '%':
		if p+1 == len(m.pattern) {
			vm.Raisef(m.L, "malformed pattern (ends with '%%')")
		}
		return p + 2
	case '[':
		first := p + 1 + bit(m.patternAt(p+1) == '^')
		for p = first; p < len(m.pattern); p += 1 + bit(m.pattern[p] == '%') {
			if m.pattern[p] == ']' && p > first {
				return p + 1
			}
		}
		vm.Raisef(m.L, "malformed pattern (missing ']')")
	}
	return p + 1
}

func (m *matcher) matchesAt(s int, class string) bool {
	if s >= len(m.subject) {
		return false
	}
	m.countSteps(len(class))
	switch c := m.subject[s]; class[0] {
	case '.':
		return true
	case '%':
		return inClass(c, class[1])
	case '[':
		return inSet(c, class)
	default:
		return c == class[0]
	}
}

// inSet reports whether c is in a set, given with its brackets.
func inSet(c byte, set string) bool {
	negated := set[1] == '^'
	for i, end := 1+bit(negated), len(set)-1; i < end; i++ {
		found := set[i] == c
		if set[i] == '%' {
			i++
			found = inClass(c, set[i])
		} else if set[i+1] == '-' && i+2 < end {
			found = set[i] <= c && c <= set[i+2]
			i += 2
		}
		if found {
			return !negated
		}
	}
	return negated
}

// inClass reports whether c matches "%" and letter, as in the C locale.
func inClass(c, letter byte) bool {
	const toLower = 'a' - 'A'
	isLetter := (c|toLower)-'a' < 26
	var found bool
	switch letter | toLower {
	case 'a':
		found = isLetter
	case 'c':
		found = c < ' ' || c == 0x7F
	case 'd':
		found = isDigit(c)
	case 'l':
		found = c-'a' < 26
	case 'p':
		found = '!' <= c && c <= '~' && !isLetter && !isDigit(c)
	case 's':
		found = c == ' ' || '\t' <= c && c <= '\r'
	case 'u':
		found = c-'A' < 26
	case 'w':
		found = isLetter || isDigit(c)
	case 'x':
		found = isDigit(c) || (c|toLower)-'a' < 6
	case 'z':
		found = c == 0
	default:
		return c == letter
	}
	return found == (letter&toLower != 0)
}

// bit returns 1 for true and 0 for false.
func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
