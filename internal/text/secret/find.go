package secret

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
)

const (
	// A secret this long is part of no word, if it is not all letters or all digits.
	minDistinctiveMixed = 6
	// A secret this long is part of no word, whatever it is made of.
	minDistinctive = 14
	// contextSize is how much of the text before a secret decides whether it is masked.
	contextSize = 32
)

// A match is the start and end of a secret's text, which may be only part of a word.
type match struct{ start, end int }

// A run is a series of matches that overlap or touch. It is masked whole or not
// at all, so that no part of a secret shows.
type run struct {
	match
	matches []match
}

// findRuns returns the runs in text[from:], in order.
func findRuns(text []byte, from int, secrets [][]byte) []run {
	var matches []match
	for _, secret := range secrets {
		for start := from; ; start++ {
			skipped := bytes.Index(text[start:], secret)
			if skipped < 0 {
				break
			}
			start += skipped
			matches = append(matches, match{start, start + len(secret)})
		}
	}
	slices.SortFunc(matches, func(a, b match) int { return a.start - b.start })
	var runs []run
	for _, m := range matches {
		if len(runs) == 0 || m.start > runs[len(runs)-1].end {
			runs = append(runs, run{match: m})
		}
		last := &runs[len(runs)-1]
		last.end, last.matches = max(last.end, m.end), append(last.matches, m)
	}
	return runs
}

// appendSpans appends a span for each mask. Matches that overlap share one.
func (r run) appendSpans(spans [][2]int) [][2]int {
	for _, m := range r.matches {
		if last := len(spans) - 1; last >= 0 && m.start < spans[last][1] {
			spans[last][1] = max(spans[last][1], m.end)
		} else {
			spans = append(spans, [2]int{m.start, m.end})
		}
	}
	return spans
}

func (r run) isSecretIn(text []byte) bool {
	return r.standsAloneIn(text) || slices.ContainsFunc(r.matches, func(m match) bool {
		return isDistinctive(text[m.start:m.end]) || m.standsAloneIn(text)
	})
}

// passwordPrompt is followed by a secret even if a device prints no line end after the echo.
var passwordPrompt = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(password|passwd|passphrase|secret) ?[:=] ?$`)
})

// falseWord ends in a letter or digit and yet is no word: an escape in a quoted
// string or a URL, a terminal's control sequence, or an option as in "mysql -pSECRET".
var falseWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\\[abfnrtv]|(\\x|\\u00|%)[[:xdigit:]]{2}|\\\d{1,3}|(\x1b|\\x1b)\[[\d;?]*[A-Za-z]| -[pP])$`)
})

func (m match) standsAloneIn(text []byte) bool {
	before := text[max(0, m.start-contextSize):m.start]
	if wordGoesOn(text, m.end-1, +1) {
		return passwordPrompt().Match(before)
	}
	return !wordGoesOn(text, m.start, -1) || falseWord().Match(before)
}

// wordGoesOn reports whether text[at] is in a word that goes on in the given
// direction. "network-admin" is one word. Only ASCII counts, since Chinese puts
// no space before a password.
func wordGoesOn(text []byte, at, direction int) bool {
	is := func(kind func(byte) bool, distance int) bool {
		i := at + distance*direction
		return 0 <= i && i < len(text) && kind(text[i])
	}
	return is(isAlphanumeric, 0) && (is(isAlphanumeric, 1) || is(isJoiner, 1) && is(isAlphanumeric, 2))
}

func isDistinctive(secret []byte) bool {
	isAll := func(kind func(byte) bool) bool {
		return !slices.ContainsFunc(secret, func(c byte) bool { return !kind(c) })
	}
	return len(secret) >= minDistinctive || len(secret) >= minDistinctiveMixed && !isAll(isLetter) && !isAll(isDigit)
}

func isLetter(c byte) bool       { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isJoiner(c byte) bool       { return c == '-' || c == '_' }
