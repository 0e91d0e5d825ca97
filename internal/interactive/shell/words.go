package shell

import (
	"fmt"
	"strings"
)

// split cuts a line into words at blanks. Single or double quotes keep blanks
// in a word, and a backslash takes a following blank, quote or backslash as it
// is. What follows a leading ! is one word, for the shell to read.
func split(line string) (words []string, err error) {
	if rest, shell := strings.CutPrefix(strings.TrimSpace(line), "!"); shell {
		if rest = strings.TrimSpace(rest); rest != "" {
			return []string{"!", rest}, nil
		}
	}
	var word []byte
	var quote byte
	inWord := false
	for i := 0; i < len(line); i++ {
		switch b := line[i]; {
		case b == '\\' && quote != '\'' && escapes(line, i):
			i++
			word, inWord = append(word, line[i]), true
		case quote != 0 && b == quote:
			quote = 0
		case quote == 0 && (b == '"' || b == '\''):
			quote, inWord = b, true
		case quote == 0 && (b == ' ' || b == '\t'):
			if inWord {
				words, word, inWord = append(words, string(word)), nil, false
			}
		default:
			word, inWord = append(word, b), true
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the quote %c is not closed", quote)
	}
	if inWord {
		words = append(words, string(word))
	}
	return words, nil
}

// escapes reports whether the backslash at i quotes the next byte. In ^\ it is a key's name.
func escapes(line string, i int) bool {
	return i+1 < len(line) && strings.IndexByte(" \t\"'\\", line[i+1]) >= 0 && (i == 0 || line[i-1] != '^')
}
