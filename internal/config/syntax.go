// Package config treats a device's configuration as a value. It checks, compares
// and redacts the text, and groups the lines of a change into statements. It
// needs no device, so all of it works on stored files too.
package config

import (
	"fmt"
	"iter"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// Syntax says how one platform writes its configuration. Patterns see one line.
type Syntax struct {
	Preamble     pattern.Set      // lines that the device prints before it
	Starts       *pattern.Pattern // one of its first lines
	Ends         *pattern.Pattern // its last line
	Trailer      pattern.Set      // lines that may follow the last
	Faults       pattern.Set      // lines that say that some of it is missing
	Placeholders pattern.Set      // lines that show a mark in place of a value
	Boilerplate  pattern.Set      // lines that are shown even to an account that may see nothing
	Grammar      Grammar

	Volatile pattern.Set // what changes by itself, as for pattern.Set.Replace
	Secrets  pattern.Set // likewise, what must not be shown

	Banner Block
	Blocks []Block // other commands that take text, such as macros and certificates
	// Unfinished matches the lines of a command so far, if it goes on in the next.
	Unfinished *pattern.Pattern
	// Negation is the word that removes a line, such as "no".
	Negation string
	// Traceless matches the commands that may work and yet not show in the configuration.
	Traceless pattern.Set

	Tree TreeFacts
}

// A Flaw is what is wrong with a configuration or a change, and the text that
// shows it. The text is apart, so that its secrets can be masked before it is quoted.
type Flaw struct {
	Kind   FlawKind
	Reason string
	Text   string
}

// FlawKind tells apart the flaws that a caller can do something about.
type FlawKind uint8

// The kinds of Flaw.
const (
	Malformed FlawKind = iota
	Hollow             // it has no content; another command may show more
	Folded             // a line may be broken at the terminal's width; another width would tell
)

func (f *Flaw) Error() string {
	if f.Text == "" {
		return f.Reason
	}
	return fmt.Sprintf("%s: %q", f.Reason, f.Text)
}

// Comparable returns a configuration without what changes by itself.
func (s *Syntax) Comparable(text string) string { return s.Volatile.ReplaceString(text, "") }

// Same reports whether two configurations differ only in what changes by itself.
func (s *Syntax) Same(a, b string) bool {
	return a == b || s.Volatile.SameWithout(pattern.View(a), pattern.View(b))
}

// Redacted stands where Redact has removed a secret.
const Redacted = "<redacted>"

// Redact returns a configuration with its secrets masked.
func (s *Syntax) Redact(text string) string { return s.Secrets.ReplaceString(text, Redacted) }

// isComment reports whether a line is a comment in any vendor's syntax.
func isComment(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line != "" && strings.IndexByte("!#;:", line[0]) >= 0 || strings.HasPrefix(line, "/*")
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// lastLines yields up to n lines that are not blank, from the end of text.
func lastLines(text string, n int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for ; n > 0; n-- {
			if text = strings.TrimRight(text, " \n"); text == "" {
				return
			}
			start := strings.LastIndexByte(text, '\n') + 1
			if !yield(text[start:]) {
				return
			}
			text = text[:start]
		}
	}
}

func lastLine(text string) string {
	for line := range lastLines(text, 1) {
		return strings.TrimSpace(line)
	}
	return ""
}

func firstLines(text string, n int) string {
	end := 0
	for ; n > 0 && end < len(text); n-- {
		end = pattern.EndOfLine(pattern.View(text), end) + 1
	}
	return text[:min(end, len(text))]
}
