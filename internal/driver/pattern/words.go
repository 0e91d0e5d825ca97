package pattern

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"
)

// spaces are the bytes that \s matches.
const spaces = " \t\n\f\r"

// FirstWords returns the pattern for lines that begin with the words of text, or nil if it has none.
// Its Match compares bytes, since an audit asks it of every line.
func FirstWords(text string) *Pattern {
	text = strings.ToValidUTF8(text, string(utf8.RuneError))
	quoted := strings.Fields(regexp.QuoteMeta(text))
	if len(quoted) == 0 {
		return nil
	}
	p := Lazy(`^` + strings.Join(quoted, `\s+`) + `(?:\s|$)`)
	if !strings.ContainsRune(text, utf8.RuneError) { // which matches any byte that is not UTF-8
		p.words = bytes.Fields([]byte(text))
	}
	return p
}

func startsWithWords(line []byte, words [][]byte) bool {
	for _, word := range words {
		rest, found := bytes.CutPrefix(line, word)
		if !found {
			return false
		}
		if line = bytes.TrimLeft(rest, spaces); len(rest) > 0 && len(line) == len(rest) {
			return false
		}
	}
	return true
}
