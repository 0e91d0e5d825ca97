package transport

import "strings"

// matchesList reports whether name matches one of OpenSSH's patterns, and none that starts with "!".
func matchesList(patterns []string, name string) (matched bool) {
	for _, pattern := range patterns {
		if pattern, negated := strings.CutPrefix(pattern, "!"); matchesWildcard(pattern, name) {
			if negated {
				return false
			}
			matched = true
		}
	}
	return matched
}

// matchesWildcard knows only * and ?. Brackets are text, as in [sw1]:2222.
func matchesWildcard(pattern, name string) bool {
	p, afterStar, retryAt := 0, -1, 0
	for n := 0; n < len(name); {
		switch {
		case p < len(pattern) && pattern[p] == '*':
			p++
			afterStar, retryAt = p, n
		case p < len(pattern) && (pattern[p] == '?' || pattern[p] == name[n]):
			p, n = p+1, n+1
		case afterStar >= 0:
			retryAt++
			p, n = afterStar, retryAt
		default:
			return false
		}
	}
	return strings.Trim(pattern[p:], "*") == ""
}
