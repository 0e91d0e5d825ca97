// Package banner makes the banner that comes before the login prompt, from
// gettytab(5) or issue(5).
package banner

import (
	"cmp"
	"io"
	"os"
	"strings"
	"time"
)

const (
	maxFileSize = 64 << 10
	fallback    = "\n%s %r (%h) (%t)\n\n"

	// DateLayout is how getty and telnetd write the time.
	DateLayout = "3:04pm on Monday, 02 January 2006"
)

// Files names the sources of a banner. They are read for each client, and missing ones are
// skipped.
type Files struct{ Gettytab, Issue string }

// Facts are what a banner may mention.
type Facts struct {
	Host, System, Release, Version, Machine string
	Line                                    string // the terminal, less /dev/
	Time                                    time.Time
}

// Banner returns the first of these that exists: the file named by "if" in gettytab's
// default entry, that entry's "im" text, the issue file, or a line about the system. Its
// lines end in CR LF.
func (f Files) Banner(facts Facts) string {
	text, _ := read(f.Gettytab)
	table := parseGettytab(text)
	name, _ := table.lookup("default", "hn")
	pattern, _ := table.lookup("default", "he")
	facts.Host = editHost(cmp.Or(name, facts.Host), pattern)
	return strings.ReplaceAll(strings.ReplaceAll(f.choose(table, facts), "\r\n", "\n"), "\n", "\r\n")
}

func (f Files) choose(table gettytab, facts Facts) string {
	path, _ := table.lookup("default", "if")
	if text, ok := read(path); ok {
		return expand(text, '%', facts.forGetty)
	}
	if text, ok := table.lookup("default", "im"); ok {
		return expand(text, '%', facts.forGetty)
	}
	if text, ok := read(f.Issue); ok {
		return expand(text, '\\', facts.forAgetty)
	}
	return expand(fallback, '%', facts.forGetty)
}

func read(path string) (text string, ok bool) {
	file, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize))
	return string(data), err == nil
}

// editHost applies gettytab's "he" pattern: @ copies a character of the name, # skips one,
// and any other character is inserted.
func editHost(name, pattern string) string {
	var edited []byte
	for _, b := range []byte(pattern) {
		next := name[:min(len(name), 1)]
		switch b {
		case '@':
			edited, name = append(edited, next...), name[len(next):]
		case '#':
			name = name[len(next):]
		default:
			edited = append(edited, b)
		}
	}
	return string(edited) + name
}

// expand replaces escapes, each a mark and a letter, such as %h. Unknown ones are kept.
func expand(text string, mark byte, meaning func(letter byte) (string, bool)) string {
	var expanded strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == mark && i+1 < len(text) {
			if value, ok := meaning(text[i+1]); ok {
				expanded.WriteString(value)
				i++
				continue
			}
		}
		expanded.WriteByte(text[i])
	}
	return expanded.String()
}

func (f Facts) forGetty(letter byte) (string, bool) {
	value, ok := map[byte]string{
		'%': "%", 'h': f.Host, 't': f.Line, 'd': f.Time.Format(DateLayout),
		's': f.System, 'r': f.Release, 'v': f.Version, 'm': f.Machine,
	}[letter]
	return value, ok
}

func (f Facts) forAgetty(letter byte) (string, bool) {
	_, domain, _ := strings.Cut(f.Host, ".")
	value, ok := map[byte]string{
		'\\': `\`, 'e': "\x1b", 'n': f.Host, 'o': domain, 'O': domain, 'l': f.Line,
		'd': f.Time.Format("Mon Jan 2 2006"), 't': f.Time.Format(time.TimeOnly),
		's': f.System, 'S': f.System, 'r': f.Release, 'v': f.Version, 'm': f.Machine,
	}[letter]
	return value, ok
}
