package files

import (
	"strconv"
	"strings"
)

// UnfinishedList is the first line of a list of names whose writer has not ended.
const UnfinishedList = "# unfinished"

// FormatNames returns a list with one name on each line. A name that would not
// be read back as it is, such as "#1", is written in quotes.
func FormatNames(names []string) string {
	var list strings.Builder
	for _, name := range names {
		if name != strings.TrimSpace(name) || strings.IndexAny(name, `#"`) == 0 ||
			strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) {
			name = strconv.Quote(name)
		}
		list.WriteString(name + "\n")
	}
	return list.String()
}

// EachName calls use with each name of a list. It skips empty lines and # comments.
func (f Text) EachName(use func(name string) error) error {
	number := 0
	for line := range strings.Lines(f.Text) {
		number++
		name := strings.TrimSpace(line)
		if name == UnfinishedList {
			return f.Errorf(number, "the run that wrote this list did not end, so it names all its devices; remove this line to use it")
		}
		if name == "" || name[0] == '#' {
			continue
		}
		if unquoted, err := strconv.Unquote(name); err == nil && name[0] == '"' {
			name = unquoted
		}
		if err := use(name); err != nil {
			return f.Errorf(number, "%w", err)
		}
	}
	return nil
}
