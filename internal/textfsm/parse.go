package textfsm

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

// maxCells bounds a table. Each item of a list counts, since Filldown can repeat a long one.
const maxCells = 10_000_000

// A Table is what a template found.
type Table struct {
	Columns []string // the names of the values, in lower case
	Rows    [][]Cell
}

// A Cell is one value of a row.
type Cell struct {
	Text   string
	IsList bool
	Items  []Item // shared between rows: do not change them
}

// An Item is an element of a List value.
type Item struct {
	Text  string
	Parts []Part // in place of Text, if the value's expression names groups of its own
}

// A Part is a named group in an Item.
type Part struct{ Name, Text string }

// A slot holds one value of the row that is being filled.
type slot struct {
	text  string
	set   bool // an empty text can be set, and then makes a row
	items []Item
}

// A machine is one run of a template.
type machine struct {
	*Template
	subject subject
	slots   []slot
	rows    [][]Cell
	cells   int
}

// Parse returns the rows in text.
func (t *Template) Parse(ctx context.Context, text string) (*Table, error) {
	m := machine{Template: t, slots: make([]slot, len(t.values))}
	if err := m.run(ctx, text); err != nil {
		return nil, err
	}
	table := &Table{Rows: m.rows}
	for _, v := range t.values {
		table.Columns = append(table.Columns, strings.ToLower(v.name))
	}
	return table, nil
}

func (m *machine) run(ctx context.Context, text string) error {
	current, number := m.states["Start"], 0
	for line := range lines(text) {
		number++
		r, err := m.readLine(current, m.subject.set(line), number)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if r == nil {
			continue
		}
		if r.nextName == "End" {
			return nil
		}
		if r.nextName == "EOF" {
			break
		}
		current = cmp.Or(r.next, current)
	}
	if m.states["EOF"] != nil {
		return nil
	}
	return m.record()
}

// readLine applies the rules of a state, and returns the one that took the line, if any.
func (m *machine) readLine(s *state, text *subject, number int) (*rule, error) {
	for _, r := range s.rules {
		spans, err := r.match(text)
		if spans != nil {
			err = m.apply(r, text.line, spans)
		}
		switch {
		case err != nil:
			return nil, m.errorAt(r.line, err)
		case spans == nil, r.lineAction == "Continue":
		case r.lineAction == "Error":
			problem := cmp.Or(r.message, "unexpected text")
			return nil, m.errorAt(r.line, fault.Errorf(fault.Parse, "%s at line %d of the output: %.200q", problem, number, text.line))
		default:
			return r, nil
		}
	}
	return nil, nil
}

func (m *machine) apply(r *rule, line string, spans []int) error {
	for i, g := range r.groups {
		if at := r.targets[i]; at >= 0 {
			text, matched := g.in(line, spans)
			if err := m.assign(at, text, matched); err != nil {
				return err
			}
		}
	}
	switch r.recordAction {
	case "Record":
		return m.record()
	case "Clear":
		m.clearRow()
	case "Clearall":
		clear(m.slots)
	}
	return nil
}

// assign sets a value. A group that took no part in the match unsets it.
func (m *machine) assign(at int, text string, matched bool) error {
	v, s := &m.values[at], &m.slots[at]
	s.text, s.set = text, matched
	if v.fillup && text != "" {
		for _, row := range slices.Backward(m.rows) {
			if row[at].Text != "" || len(row[at].Items) > 0 {
				break
			}
			row[at] = Cell{Text: text}
		}
	}
	if !v.list {
		return nil
	}
	item, err := v.item(text, matched)
	s.items = append(s.items, item)
	return cmp.Or(err, m.count(1))
}

func (v *value) item(text string, matched bool) (item Item, err error) {
	if !matched {
		return Item{Text: "None"}, nil // as netmiko has it, and so as users' scripts expect
	}
	if v.parts == nil {
		return Item{Text: text}, nil
	}
	spans, err := v.parts.match(new(subject).set(text))
	if spans == nil {
		return Item{Text: text}, err
	}
	for _, g := range v.parts.groups {
		part, _ := g.in(text, spans)
		item.Parts = append(item.Parts, Part{g.name, part})
	}
	return item, nil
}

// record adds the row, unless it is empty or lacks a required value.
func (m *machine) record() error {
	defer m.clearRow()
	empty, size := true, len(m.values)
	for at := range m.values {
		v, s := &m.values[at], &m.slots[at]
		if v.requiredAsText && s.text == "" || v.required && v.list && len(s.items) == 0 {
			return nil
		}
		empty, size = empty && len(s.items) == 0 && !s.set, size+len(s.items)
	}
	if empty {
		return nil
	}
	row := make([]Cell, len(m.values))
	for at, s := range m.slots {
		if row[at].Text = s.text; m.values[at].list {
			row[at] = Cell{IsList: true, Items: slices.Clip(s.items)}
		}
	}
	m.rows = append(m.rows, row)
	return m.count(size)
}

func (m *machine) clearRow() {
	for at := range m.slots {
		if !m.values[at].filldown {
			m.slots[at] = slot{}
		}
	}
}

func (m *machine) count(cells int) error {
	if m.cells += cells; m.cells > maxCells {
		return fault.Errorf(fault.Limit, "the table has more than %d cells", maxCells)
	}
	return nil
}
