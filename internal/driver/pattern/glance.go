package pattern

import "strings"

// MayOccurIn is false only if nothing in text can match. It reads the expression without parsing
// it, which is worth while where a hundred patterns are each tried once, as in detection.
func (p *Pattern) MayOccurIn(text string) bool {
	if p == nil {
		return false
	}
	source := p.source
	if strings.Contains(source, "(?i") || strings.ContainsAny(source, "{") || strings.Contains(source, "[:") {
		return true
	}
	// Each alternative needs all of its words that stand outside brackets.
	possible, depth := true, 0
	for at := 0; at < len(source); at++ {
		switch char := source[at]; {
		case char == '\\':
			if at++; strings.IndexByte("xpPQ01234567", source[at]) >= 0 {
				return true // More than one character belongs to the escape.
			}
		case char == '[':
			at = endOfClass(source, at)
		case char == '(':
			if depth++; strings.HasPrefix(source[at:], "(?") && source[at+2] != ':' && source[at+2] != 'P' {
				return true // It sets flags.
			}
		case char == ')':
			depth--
		case depth > 0:
		case char == '|' && possible:
			return true
		case char == '|':
			possible = true
		case isWordByte(char):
			start := at
			for at+1 < len(source) && isWordByte(source[at+1]) {
				at++
			}
			possible = possible && strings.Contains(text, source[start:at]) // Its last character may be optional.
		}
	}
	return possible
}

func isWordByte(char byte) bool {
	return char == ' ' || 'a' <= char && char <= 'z' || 'A' <= char && char <= 'Z' || '0' <= char && char <= '9'
}

// endOfClass returns the offset of the bracket that closes the class at start.
func endOfClass(source string, start int) int {
	at := start + 1
	if source[at] == '^' {
		at++
	}
	for first := at; at == first || source[at] != ']'; at++ {
		if source[at] == '\\' {
			at++
		}
	}
	return at
}
