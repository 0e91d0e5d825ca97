package scriptgen

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quote returns text as a Lua 5.1 string literal.
func quote(text string) string {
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

// regexpLiteral returns Lua for a regular expression without control characters. It picks
// long brackets that do not occur in the expression.
func regexpLiteral(expression string) string {
	level := ""
	for strings.Contains(expression+"]", "]"+level+"]") || level == "" && strings.Contains(expression, "[[") {
		level += "="
	}
	return "re [" + level + "[" + expression + "]" + level + "]"
}

// optionsTable returns the last argument of telnet.open, with the comma before it.
func optionsTable(options [][2]string) string {
	if len(options) == 0 {
		return ""
	}
	fields := make([]string, len(options))
	for i, option := range options {
		name, value := option[0], option[1]
		if strings.Contains(name, ".") {
			name = "[" + quote(name) + "]"
		}
		if number, _ := strconv.Atoi(value); value != strconv.Itoa(number) && value != "true" && value != "false" {
			value = quote(value)
		}
		fields[i] = name + " = " + value
	}
	return ", { " + strings.Join(fields, ", ") + " }"
}
