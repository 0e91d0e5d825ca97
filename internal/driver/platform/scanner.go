package platform

import (
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// A scanner reads single fields out of a built-in file, far faster than that can be run.
// It knows only tables, strings, re [[…]] and booleans, and expects the layout that the files
// have: a field of the returned table starts its line, after two spaces. A test compares it with Lua.
type scanner struct {
	rest     string
	failed   bool
	patterns map[string]*pattern.Pattern // so that one which many files have is made once
}

// readFile reads those of fields that text has. A name such as "login.answers" is a field of a table.
func (s *scanner) readFile(text string, fields []field) (ok bool) {
	_, s.rest, ok = strings.Cut(text, "\nreturn {")
	s.failed = !ok
	for more := ok; more && !s.failed; {
		if _, s.rest, more = strings.Cut(s.rest, "\n  "); more {
			if name := s.name(); name != "" && s.take("=") {
				s.readField(name, fields)
			}
		}
	}
	return !s.failed
}

func (s *scanner) readField(name string, fields []field) {
	isWithin := func(f field) bool {
		return len(f.name) > len(name) && f.name[len(name)] == '.' && strings.HasPrefix(f.name, name)
	}
	switch at := slices.IndexFunc(fields, func(f field) bool { return f.name == name }); {
	case at >= 0:
		s.read(fields[at], s.value())
	case !slices.ContainsFunc(fields, isWithin):
	case s.take("false"):
		for _, f := range fields {
			if isWithin(f) {
				s.read(f, lua.LFalse)
			}
		}
	default:
		s.items(func(key string) {
			if at := slices.IndexFunc(fields, func(f field) bool { return isWithin(f) && f.name[len(name)+1:] == key }); at >= 0 {
				s.read(fields[at], s.value())
			} else {
				s.skip()
			}
		})
	}
}

func (s *scanner) read(f field, value lua.LValue) { s.failed = s.failed || f.read(value) != nil }

func (s *scanner) name() string {
	end := 0
	for end < len(s.rest) && (s.rest[end] == '_' || 'a' <= s.rest[end] && s.rest[end] <= 'z' || '0' <= s.rest[end] && s.rest[end] <= '9') {
		end++
	}
	name := s.rest[:end]
	s.rest = s.rest[end:]
	return name
}

// take passes over spaces and comments, and then over token if that comes next.
func (s *scanner) take(token string) (taken bool) {
	for s.rest = strings.TrimLeft(s.rest, " \n"); strings.HasPrefix(s.rest, "--"); s.rest = strings.TrimLeft(s.rest, " \n") {
		_, s.rest, _ = strings.Cut(s.rest, "\n")
	}
	s.rest, taken = strings.CutPrefix(s.rest, token)
	return taken
}

// value reads anything but a table with keys.
func (s *scanner) value() lua.LValue {
	switch {
	case s.take("true"):
		return lua.LTrue
	case s.take("false"):
		return lua.LFalse
	case s.take("re "):
		source := s.text()
		if s.patterns[source] == nil {
			source = strings.Clone(source)
			s.patterns[source] = pattern.Lazy(source)
		}
		return &lua.LUserData{Value: s.patterns[source], Metatable: lua.LNil}
	case strings.HasPrefix(s.rest, "{"):
		list := (*lua.LState)(nil).CreateTable(2, 0)
		s.items(func(key string) {
			list.Append(s.value())
			s.failed = s.failed || key != ""
		})
		return list
	}
	return lua.LString(strings.Clone(s.text()))
}

func (s *scanner) skip() {
	switch {
	case s.take("true"), s.take("false"):
	case strings.HasPrefix(s.rest, "{"):
		s.items(func(string) { s.skip() })
	default:
		s.take("re ")
		s.text()
	}
}

// items calls read at each value of a table, with its key if it has one.
func (s *scanner) items(read func(key string)) {
	for s.failed = s.failed || !s.take("{"); !s.failed && !s.take("}"); {
		start := s.rest
		key := s.name()
		if key == "" || !s.take("=") {
			s.rest, key = start, ""
		}
		if read(key); !s.take(",") && !strings.HasPrefix(s.rest, "}") {
			s.failed = true
		}
	}
}

func (s *scanner) text() (text string) {
	found := false
	switch {
	case s.take("[["):
		text, s.rest, found = strings.Cut(s.rest, "]]")
	case s.take("[=["):
		text, s.rest, found = strings.Cut(s.rest, "]=]")
	case s.take(`"`):
		text, s.rest, found = strings.Cut(s.rest, `"`)
		if code, escaped := strings.CutPrefix(text, `\`); escaped { // a key, such as "\3"
			key, err := strconv.ParseUint(code, 10, 7)
			text, found = string(rune(key)), found && err == nil
		} else if strings.Contains(text, `\`) {
			found = false
		}
	}
	s.failed = s.failed || !found
	return text
}
