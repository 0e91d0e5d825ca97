package textfsm

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A Parser is the templates for one command. The first gives the rows, and each other adds its columns.
type Parser []*Template

// Parse returns the rows in text. Tables are joined by the Key values of the first
// template that has any, or else row by row.
func (p Parser) Parse(ctx context.Context, text string) (*Table, error) {
	var joined *Table
	var keys []string
	for _, t := range p {
		table, err := t.Parse(ctx, text)
		if err != nil {
			return nil, err
		}
		if keys == nil {
			keys = t.keys()
		}
		if joined == nil {
			joined = table
		} else if err := joined.join(table, keys); err != nil {
			return nil, fmt.Errorf("cannot join %s to %s: %w", t.name, p[0].name, err)
		}
	}
	return joined, nil
}

func (t *Template) keys() (names []string) {
	for _, v := range t.values {
		if v.key {
			names = append(names, strings.ToLower(v.name))
		}
	}
	return names
}

// join adds the columns of other that t lacks, from the first row with the same keys.
func (t *Table) join(other *Table, keys []string) error {
	for _, key := range keys {
		if !slices.Contains(t.Columns, key) || len(other.Rows) > 0 && !slices.Contains(other.Columns, key) {
			return fmt.Errorf("only one of them has the Key value %s", key)
		}
	}
	partners := make(map[string][]Cell, len(other.Rows))
	for at := range slices.Backward(other.Rows) {
		partners[other.identity(at, keys)] = other.Rows[at]
	}
	var added []int
	for column, name := range other.Columns {
		if !slices.Contains(t.Columns, name) {
			t.Columns, added = append(t.Columns, name), append(added, column)
		}
	}
	for at := range t.Rows {
		partner := partners[t.identity(at, keys)]
		for _, column := range added {
			var cell Cell
			if partner != nil {
				cell = partner[column]
			}
			t.Rows[at] = append(t.Rows[at], cell)
		}
	}
	return nil
}

// identity returns a text that is equal for rows that belong together.
func (t *Table) identity(row int, keys []string) (text string) {
	if len(keys) == 0 {
		return fmt.Sprint(row)
	}
	for _, key := range keys {
		cell := t.Rows[row][slices.Index(t.Columns, key)]
		text += fmt.Sprintf("%q%q", cell.Text, cell.Items)
	}
	return text
}
