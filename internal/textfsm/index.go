package textfsm

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// An Index is the file that says which templates read which command on which platform.
type Index struct {
	path    string
	entries []entry
	skipped int // the first line with too many or too few fields, or 0
}

type entry struct {
	line              int
	templates         []string
	platform, command *selector
}

// A selector is an expression in the index. An index has a thousand, so each is compiled when first used.
type selector struct {
	compiled func() (*expression, error)
}

// FindIndex opens the index in folder or, if that is empty, in the one that NET_TEXTFSM names.
func FindIndex(folder string, lookupEnv func(string) (string, bool)) (*Index, error) {
	if folder == "" {
		folder, _ = lookupEnv("NET_TEXTFSM")
	}
	if folder == "" {
		return nil, errors.New("there are no TextFSM templates; " + howToGetTemplates)
	}
	return OpenIndex(folder)
}

const howToGetTemplates = "get them with `git clone https://github.com/networktocode/ntc-templates`, " +
	"and name that folder in --templates DIR or NET_TEXTFSM"

// OpenIndex reads the index in a folder of templates, or in a checkout of ntc-templates.
func OpenIndex(folder string) (*Index, error) {
	for _, below := range []string{"", "templates", "ntc_templates/templates"} {
		path := filepath.Join(folder, below, "index")
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return indexes.load(path, readIndex)
		} else if errors.Is(err, os.ErrPermission) {
			return nil, err
		}
	}
	return nil, fmt.Errorf("%s has no index of TextFSM templates; %s", folder, howToGetTemplates)
}

func readIndex(path, text string) (*Index, error) {
	index, platforms := &Index{path: path}, map[string]*selector{}
	var header []string
	number := 0
	for line := range lines(text) {
		if number++; strings.HasPrefix(strings.TrimSpace(line), "#") || strings.TrimSpace(line) == "" {
			continue
		}
		if header == nil {
			line, _, _ = strings.Cut(line, "#")
			if header = splitFields(strings.ToLower(line)); !slices.Contains(header, "template") || !slices.Contains(header, "command") {
				return nil, fmt.Errorf("%s:%d: the first line must name the columns, as in: Template, Platform, Command", path, number)
			}
			continue
		}
		fields := splitFields(line)
		if len(fields) != len(header) {
			index.skipped = cmp.Or(index.skipped, number)
			continue // Python's textfsm skips such a line too, so an index in use may have one
		}
		field := func(name string) string {
			if at := slices.Index(header, name); at >= 0 {
				return fields[at]
			}
			return ""
		}
		platform := cmp.Or(field("platform"), field("vendor"))
		if platforms[platform] == nil {
			platforms[platform] = newSelector(platform)
		}
		command := newSelector(expandAbbreviations(field("command")))
		index.entries = append(index.entries, entry{number, strings.Split(field("template"), ":"), platforms[platform], command})
	}
	return index, nil
}

func splitFields(line string) []string {
	// Find makes a command's spaces plain, so a tab or a no-break space would match nothing.
	fields := strings.Split(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, line), ",")
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	return fields
}

// expandAbbreviations turns sh[[ow]] into sh(o(w)?)?.
func expandAbbreviations(command string) string {
	before, rest, _ := strings.Cut(command, "[[")
	optional, after, found := strings.Cut(rest, "]]")
	if !found {
		return command
	}
	letters := strings.Split(optional, "")
	return before + "(" + strings.Join(letters, "(") + strings.Repeat(")?", len(letters)) + expandAbbreviations(after)
}

func newSelector(source string) *selector {
	return &selector{sync.OnceValues(func() (*expression, error) { return compileExpression(source) })}
}

// length returns how much of the start of text the selector matches, or -1.
func (s *selector) length(text string) (int, error) {
	e, err := s.compiled()
	if err != nil {
		return -1, err
	}
	spans, err := e.match(new(subject).set(text))
	if spans == nil {
		return -1, err
	}
	return spans[1], nil
}

// Find returns the templates for a command. platforms are the names of one platform, the
// best first. The index's expressions match the start of a name, so that "cisco_ios" would
// take "cisco_iosxr": names that the index has in full therefore rule the others out.
func (x *Index) Find(platforms []string, command string) (Parser, error) {
	known := slices.DeleteFunc(slices.Clone(platforms), func(name string) bool { return !x.names(name) })
	if len(known) == 0 {
		known = platforms
	}
	command = strings.Join(strings.Fields(command), " ")
	for _, platform := range known {
		for _, e := range x.entries {
			if found, err := e.matches(platform, command); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", x.path, e.line, err)
			} else if found {
				return x.load(e)
			}
		}
	}
	err := fmt.Errorf("%s has no template for %q on %s", x.path, command, strings.Join(platforms[:min(1, len(platforms))], ""))
	if x.skipped > 0 {
		err = fmt.Errorf("%w; its line %d is ignored, since it has more or fewer commas than the header", err, x.skipped)
	}
	return nil, err
}

func (x *Index) names(platform string) bool {
	return slices.ContainsFunc(x.entries, func(e entry) bool {
		length, _ := e.platform.length(platform) // Find reports a bad expression
		return length == len(platform)
	})
}

func (e entry) matches(platform, command string) (bool, error) {
	length, err := e.platform.length(platform)
	if length >= 0 {
		length, err = e.command.length(command)
	}
	return length >= 0, err
}

func (x *Index) load(e entry) (parser Parser, err error) {
	for _, name := range e.templates {
		template, err := Load(filepath.Join(filepath.Dir(x.path), name))
		if err != nil {
			return nil, err
		}
		parser = append(parser, template)
	}
	return parser, nil
}
