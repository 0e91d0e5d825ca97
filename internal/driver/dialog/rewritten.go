package dialog

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// isRewrittenEcho reports whether shown is all of text, in one of the forms that
// devices choose on purpose. None of them can come from a lost or changed character.
// After Enter it is too late to be strict about spaces and stars.
func isRewrittenEcho(shown, text string, entered bool) bool {
	if len(shown) > 2*len(text)+MaxLineLen || len(text) < 2 {
		return false
	}
	return shown == strings.ToUpper(text) || isCompleted(shown, text) || isMasked(shown, text, entered) ||
		entered && withoutSpaces(shown) == withoutSpaces(text) && len(shown) > len(text)
}

// isEchoedTwice recognises a console server that echoes as well as the device.
func isEchoedTwice(shown, text string) bool {
	if len(text) < 2 || len(shown) != 2*len(text) {
		return false
	}
	for i := range len(shown) {
		if shown[i] != text[i/2] {
			return shown == text+text
		}
	}
	return true
}

// isCompleted recognises Junos, which spells a keyword out at the space after it.
// One added letter could be noise.
func isCompleted(shown, text string) bool {
	full, words := strings.Fields(shown), strings.Fields(text)
	return len(shown) > len(text)+1 && slices.EqualFunc(full, words, func(full, word string) bool {
		added, longer := strings.CutPrefix(full, word)
		return longer && strings.Trim(added, "abcdefghijklmnopqrstuvwxyz-") == ""
	})
}

// isMasked recognises a secret in the line, or all of it, shown as stars.
func isMasked(shown, text string, anyLength bool) bool {
	const minStars = 3
	first, last := strings.IndexByte(shown, '*'), strings.LastIndexByte(shown, '*')
	return first >= 0 && last-first+1 >= minStars && (anyLength || len(shown) == len(text)) &&
		strings.Trim(shown[first:last], "* ") == "" && strings.HasPrefix(text, shown[:first]) && strings.HasSuffix(text, shown[last+1:])
}

// withoutSpaces removes spaces and control characters, which line editors add freely.
func withoutSpaces(text string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' {
			return -1
		}
		return r
	}, text)
}

// isDamagedEcho reports whether line is too like text to be the output of a device that does not echo.
func isDamagedEcho(line, text string) bool {
	const minLen = 4
	line, text = line[:min(len(line), MaxLineLen)], text[:min(len(text), MaxLineLen)]
	return commonPrefixLen(line, text) >= min(minWindow, max(len(text), 2*minLen)) ||
		len(text) >= minLen && levenshtein.ComputeDistance(line, text) <= len(text)/minLen
}

func commonPrefixLen(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
