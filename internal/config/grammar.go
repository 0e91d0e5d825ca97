package config

import (
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// Grammar names a rule that a whole configuration keeps, and a cut one breaks.
// It matters most where no line marks the end.
type Grammar string

// The grammars. The empty one has no rule.
const (
	Braces      Grammar = "braces"      // each { has its }, as in Junos
	Sections    Grammar = "sections"    // each "config" has its "end", as in FortiOS
	Backslashes Grammar = "backslashes" // a line that ends in \ has a next one, as in RouterOS
)

// Grammars lists them all.
func Grammars() []Grammar { return []Grammar{Braces, Sections, Backslashes} }

// broken returns how text breaks the rule, or "".
func (g Grammar) broken(text string) string {
	switch {
	case g == Braces && !bracesBalance(text):
		return "its braces do not balance"
	case g == Sections && !sectionsClose(text):
		return "a config block is not closed"
	case g == Sections && !domainsAreWhole(text):
		return "a virtual domain is missing"
	case g == Backslashes && strings.HasSuffix(text, "\\\n"):
		return "its last line is to be continued"
	}
	return ""
}

func bracesBalance(text string) bool {
	depth := 0
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch rest := text[i:]; {
		case rest[0] == '{':
			depth++
		case rest[0] == '}':
			depth--
		case rest[0] == '\\':
			i++
		case rest[0] == '"':
			if i = endOfQuotation(text, i); i == len(text) {
				return false
			}
		case strings.HasPrefix(rest, "##"):
			i = pattern.EndOfLine(pattern.View(text), i)
		case strings.HasPrefix(rest, "/*"):
			i += max(0, strings.Index(rest, "*/"))
		}
	}
	return depth == 0
}

func sectionsClose(text string) bool {
	opened, depth := 0, 0
	for start := 0; start < len(text); {
		end := endOfQuotedLine(text, start)
		switch line := strings.TrimSpace(text[start:end]); {
		case strings.HasPrefix(line, "config "):
			opened, depth = opened+1, depth+1
		case line == "end":
			depth--
		}
		start = end + 1
	}
	return depth == 0 && opened > 0
}

// domainsAreWhole checks the virtual domains of a FortiGate. They are named
// before "config global", and then each has a section: if one has, all must.
func domainsAreWhole(text string) bool {
	names, rest, _ := strings.Cut(text, "\nconfig global\n")
	if !strings.Contains(rest, "\nconfig vdom\n") {
		return true
	}
	for line := range strings.Lines(names) {
		if strings.HasPrefix(line, "edit ") && !strings.Contains(rest, "\nconfig vdom\n"+line) {
			return false
		}
	}
	return true
}

// endOfQuotation returns the offset of the quote that closes the one at start, or the length of text.
func endOfQuotation(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i
		}
	}
	return len(text)
}

// endOfQuotedLine returns the first line end after start that is outside quotations.
func endOfQuotedLine(text string, start int) int {
	if end := pattern.EndOfLine(pattern.View(text), start); isComment(text[start:end]) {
		return end
	}
	for i := start; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			i = endOfQuotation(text, i)
		case '\n':
			return i
		}
	}
	return len(text)
}
