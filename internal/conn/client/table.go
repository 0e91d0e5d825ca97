package client

import (
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/text/suggest"
)

// Entry is the part of a table's row that people see.
type Entry struct {
	Name  string
	Alias string // the name in another telnet(1), if it differs
	Help  string
}

// Row is a row of any table. Embedding an Entry makes one.
type Row interface{ entry() Entry }

func (e Entry) entry() Entry { return e }

// Entries returns the names and help of a table.
func Entries[R Row](table []R) []Entry {
	entries := make([]Entry, len(table))
	for i, row := range table {
		entries[i] = row.entry()
	}
	return entries
}

// NameError reports a name that matches no row of a table, or several.
type NameError struct {
	What, Name string
	Ambiguous  bool
	Candidates []string // those that it could mean, or else all
}

func (e *NameError) Error() string {
	if e.Ambiguous {
		return fmt.Sprintf("ambiguous %s %.128q; it could be %s", e.What, e.Name, strings.Join(e.Candidates, ", "))
	}
	return suggest.Unknown(e.What, e.Name, e.Candidates).Error()
}

// Find returns the row with this name, or the only row whose name starts with it, ignoring
// case. The argument what names the kind of row in errors.
func Find[R Row](table []R, what, name string) (row R, err error) {
	var all, prefixed []string
	lower := strings.ToLower(name)
	for _, candidate := range table {
		entry := candidate.entry()
		all = append(all, entry.Name)
		switch {
		case name == "":
		case entry.Name == lower || entry.Alias == lower:
			return candidate, nil
		case strings.HasPrefix(entry.Name, lower) || strings.HasPrefix(entry.Alias, lower):
			row, prefixed = candidate, append(prefixed, entry.Name)
		}
	}
	switch len(prefixed) {
	case 0:
		return row, &NameError{What: what, Name: name, Candidates: all}
	case 1:
		return row, nil
	}
	return row, &NameError{What: what, Name: name, Ambiguous: true, Candidates: prefixed}
}
