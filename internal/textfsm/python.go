package textfsm

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A group is a named group of an expression.
type group struct {
	name   string
	number int
}

// A translator rewrites an expression of Python's re, so that both of our engines read
// it as Python does. It removes the groups' names, by which the engines number differently.
type translator struct {
	rest   string
	out    strings.Builder
	groups []group
	opened int // how many capturing groups
}

func translate(source string) (string, []group, error) {
	t := translator{rest: source}
	for t.rest != "" {
		switch {
		case t.replace(`\Z`, `\z`):
		case t.replace("[^]", `[^\]`), t.replace("[]", `[\]`), t.replace("[", "["):
			t.class()
		case t.rest[0] == '(':
			if err := t.group(); err != nil {
				return "", nil, err
			}
		case strings.HasPrefix(t.rest, "{,") && strings.HasPrefix(strings.TrimLeft(t.rest[2:], "0123456789"), "}"):
			t.replace("{,", "{0,")
		default:
			t.character()
		}
	}
	return t.out.String(), t.groups, nil
}

// replace writes with in place of prefix, if that comes next.
func (t *translator) replace(prefix, with string) (found bool) {
	if t.rest, found = strings.CutPrefix(t.rest, prefix); found {
		t.out.WriteString(with)
	}
	return found
}

// character copies one byte, or an escape.
func (t *translator) character() {
	size := 1
	if t.rest[0] == '\\' && len(t.rest) > 1 {
		if next := t.rest[1]; next == '_' || next >= utf8.RuneSelf {
			t.rest = t.rest[1:] // only Python allows these needless escapes
		} else {
			size = 2
		}
	}
	t.replace(t.rest[:size], t.rest[:size])
}

// class copies the rest of a character class, in which Python gives [ no meaning.
func (t *translator) class() {
	for t.rest != "" && !t.replace("]", "]") {
		if !t.replace("[", `\[`) {
			t.character()
		}
	}
}

func (t *translator) group() error {
	switch {
	case t.replace("(?P<", "("):
		name := t.nameUpTo(">")
		if !isName(name) || t.numberOf(name) != "" {
			return fmt.Errorf("the name %.60q is used twice, or is no name", name)
		}
		t.opened++
		t.groups = append(t.groups, group{name, t.opened})
	case t.replace("(?P=", `(?:\`), t.replace("(?(", "(?("):
		name := t.nameUpTo(")")
		if _, err := strconv.Atoi(name); err != nil {
			if t.numberOf(name) == "" {
				return fmt.Errorf("there is no group named %.60q", name)
			}
			name = t.numberOf(name)
		}
		t.out.WriteString(name + ")")
	case t.replace("(?", "(?"):
	case t.replace("(", "("):
		t.opened++
	}
	return nil
}

func (t *translator) nameUpTo(end string) (name string) {
	name, t.rest, _ = strings.Cut(t.rest, end)
	return name
}

func (t *translator) numberOf(name string) string {
	if at := slices.IndexFunc(t.groups, func(g group) bool { return g.name == name }); at >= 0 {
		return strconv.Itoa(t.groups[at].number)
	}
	return ""
}

// lines yields the lines of text without their ends, as Python's str.splitlines does.
func lines(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text != "" {
			end, size := lineEnd(text)
			if !yield(text[:end]) {
				return
			}
			text = text[end+size:]
		}
	}
}

func lineEnd(text string) (at, size int) {
	for at, r := range text {
		switch r {
		case '\r':
			if strings.HasPrefix(text[at:], "\r\n") {
				return at, 2
			}
			return at, 1
		case '\n', '\v', '\f', '\x1c', '\x1d', '\x1e', '\u0085', '\u2028', '\u2029':
			return at, utf8.RuneLen(r)
		}
	}
	return len(text), 0
}
