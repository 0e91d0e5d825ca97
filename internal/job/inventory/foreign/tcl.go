package foreign

import (
	"errors"
	"fmt"
	"strings"
)

// splitTcl splits a command, in which $env(NAME) is replaced. Without getenv it splits a
// list, where only braces, quotes and backslashes are special.
func splitTcl(text string, getenv func(string) string) (words []string, err error) {
	for {
		text = strings.TrimLeft(text, " \t")
		if text == "" || getenv != nil && (text[0] == '#' && (len(words) == 0 || len(words) > 3) || text == ";" || strings.HasPrefix(text, ";#")) {
			return words, nil
		}
		var word string
		if text[0] == '{' {
			word, text, err = cutBraced(text)
		} else {
			word, text, err = cutTclWord(text, getenv)
		}
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
}

func cutBraced(text string) (word, rest string, err error) {
	for at, depth := 0, 0; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return text[1:at], text[at+1:], nil
			}
		}
	}
	return "", "", errors.New("a brace is never closed")
}

func cutTclWord(text string, getenv func(string) string) (word, rest string, err error) {
	text, quoted := strings.CutPrefix(text, `"`)
	var b strings.Builder
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '\\' && at+1 < len(text):
			at++
			b.WriteByte(text[at])
		case quoted && c == '"', !quoted && (c == ' ' || c == '\t'):
			return b.String(), text[at+1:], nil
		case getenv != nil && strings.HasPrefix(text[at:], "$env(") && strings.Contains(text[at:], ")"):
			name, _, _ := strings.Cut(text[at+len("$env("):], ")")
			if getenv(name) == "" {
				return "", "", fmt.Errorf("the variable %.64s is not set", name)
			}
			b.WriteString(getenv(name))
			at += len("$env(") + len(name)
		case getenv != nil && (c == '$' && at+1 < len(text) && text[at+1] > ' ' || c == '[' || c == ';' && !quoted):
			return "", "", errors.New("teltool runs no Tcl; put a value with $, [ or ; in braces")
		default:
			b.WriteByte(c)
		}
	}
	if quoted {
		return "", "", errors.New("a quote is never closed")
	}
	return b.String(), "", nil
}
