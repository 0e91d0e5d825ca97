package collect

import (
	"regexp"
	"strings"
	"sync"
)

// A pattern is a regular expression for a line, from its first word on, in any letter case.
// To read like the output that it matches, it has these short forms:
//
//	a space       any spaces or tabs
//	": "          what follows a label: a colon, dots or a dash, with any spaces
//	{serial}      a word, up to a space or comma, for the field of that name
//	{model...}    the rest of the line
//	{mac}         a MAC address in any common form
//	{address}     an IPv4 address
//
// Other named groups are fields too.
type pattern string

const (
	macSource  = `[[:xdigit:]]{4}[-.][[:xdigit:]]{4}[-.][[:xdigit:]]{4}|(?:[[:xdigit:]]{2}[-:\x20]){5}[[:xdigit:]]{2}|[[:xdigit:]]{6}-[[:xdigit:]]{6}`
	ipv4Source = `\d{1,3}(?:\.\d{1,3}){3}`
)

var (
	expressions sync.Map // of *regexp.Regexp, by pattern
	shortForm   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`: | |\{[a-z_]+(\.\.\.)?\}`) })
)

// compiled compiles each pattern once, when a device first needs it.
func compiled(p pattern) *regexp.Regexp {
	re, ok := expressions.Load(p)
	if !ok {
		source := shortForm().ReplaceAllStringFunc(string(p), expand)
		re, _ = expressions.LoadOrStore(p, regexp.MustCompile(`(?im)^[ \t]*(?:`+source+`)`))
	}
	return re.(*regexp.Regexp)
}

func expand(form string) string {
	switch form {
	case " ":
		return `[ \t]+`
	case ": ":
		return `[ \t]*(?::|\.\.+|-[ \t])[ \t]*`
	case "{mac}":
		return `(?P<mac>` + macSource + `)\b`
	case "{address}":
		return `(?P<address>` + ipv4Source + `)\b`
	}
	if name, isRest := strings.CutSuffix(form[1:len(form)-1], "..."); isRest {
		return `(?P<` + name + `>\S.*)`
	}
	return `(?P<` + form[1:len(form)-1] + `>[^\s,]+)`
}

// fill sets the fields of row that are still empty from the first match in text,
// and reports whether there was one.
func (p pattern) fill(row Row, text string) bool {
	re := compiled(p)
	groups := re.FindStringSubmatch(text)
	for i, group := range groups {
		if name := re.SubexpNames()[i]; name != "" && row[name] == "" {
			row[name] = strings.TrimSpace(group)
		}
	}
	return groups != nil
}

// matches is false for the empty pattern.
func (p pattern) matches(text string) bool { return p != "" && compiled(p).MatchString(text) }

// fillFirst is fill with the first of some patterns that matches.
func fillFirst(patterns []pattern, row Row, text string) bool {
	for _, p := range patterns {
		if p.fill(row, text) {
			return true
		}
	}
	return false
}
