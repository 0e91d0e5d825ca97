// Package literal writes text as Lua source, in which it stays text whatever it holds.
package literal

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// String returns text as a Lua 5.1 string literal.
func String(text string) string {
	quoted := []byte{'"'}
	for len(text) > 0 {
		char, size := utf8.DecodeRuneInString(text)
		switch short := strings.IndexRune("\"\\\t\r\n", char); {
		case short >= 0:
			quoted = append(quoted, '\\', `"\trn`[short])
		case char == utf8.RuneError || !unicode.IsPrint(char):
			for _, b := range []byte(text[:size]) {
				quoted = fmt.Appendf(quoted, `\%03d`, b)
			}
		default:
			quoted = append(quoted, text[:size]...)
		}
		text = text[size:]
	}
	return string(append(quoted, '"'))
}

// Regexp returns Lua for a regular expression without control characters. It picks
// long brackets that do not occur in the expression.
func Regexp(expression string) string {
	level := ""
	for strings.Contains(expression+"]", "]"+level+"]") || level == "" && strings.Contains(expression, "[[") {
		level += "="
	}
	return "re [" + level + "[" + expression + "]" + level + "]"
}
