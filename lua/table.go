package lua

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

const (
	maxColumns = 1000
	maxCells   = 10_000_000
)

// A Table is what a script gave with return { rows = { … }, columns = { … } }.
type Table struct {
	Columns []string // those that the script named, or else the rows' keys as they first appear
	Rows    [][]Cell // each has a cell for every column
}

// A Cell is one value of a row.
type Cell struct {
	Text string // for people: a list is joined with ", ", and a missing value is empty
	JSON string // the value as JSON, such as 42, ["a","b"] or null; empty if it is a string
}

// Append adds the rows of other, and any columns that are new. Either may be nil.
// It returns the result, as the built-in append does.
func (t *Table) Append(other *Table) *Table {
	if other == nil {
		return t
	}
	if t == nil {
		t = &Table{}
	}
	places := make([]int, len(other.Columns))
	for i, name := range other.Columns {
		if places[i] = slices.Index(t.Columns, name); places[i] < 0 {
			places[i], t.Columns = len(t.Columns), append(t.Columns, name)
			for at, row := range t.Rows {
				t.Rows[at] = append(row, missingCell())
			}
		}
	}
	for _, cells := range other.Rows {
		row := slices.Repeat([]Cell{missingCell()}, len(t.Columns))
		for i, cell := range cells {
			row[places[i]] = cell
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func missingCell() Cell { return Cell{JSON: "null"} }

// readTable reads a list of rows. Each holds its values by name, or by position.
// columns is a list of names, or nil.
func readTable(L *glua.LState, rows, columns glua.LValue) *Table {
	records := listOfRows(L, rows)
	table := &Table{Rows: make([][]Cell, len(records))}
	var keys []glua.LValue
	if columns == glua.LNil {
		keys = keysOf(L, records)
	} else {
		keys = columnNames(L, columns)
	}
	if len(keys)*len(records) > maxCells {
		raiseIf(L, fault.Errorf(fault.Limit, "the rows have more than %d cells", maxCells))
	}
	for _, key := range keys {
		name, _ := vm.AsString(key)
		if slices.Contains(table.Columns, name) {
			raisef(L, "two columns are named %q", name)
		}
		table.Columns = append(table.Columns, name)
	}
	for at, record := range records {
		vm.CheckInterrupt(L)
		table.Rows[at] = make([]Cell, len(keys))
		for i, key := range keys {
			value := record.RawGet(key)
			if value == glua.LNil && columns != glua.LNil {
				value = vm.Item(record, i+1)
			}
			table.Rows[at][i] = newCell(L, value)
		}
	}
	return table
}

func listOfRows(L *glua.LState, rows glua.LValue) (records []*glua.LTable) {
	const wanted = `they must be a list of tables, such as { { port = "Gi0/1", vlan = 10 } }`
	list, ok := rows.(*glua.LTable)
	if !ok {
		raisef(L, "%s, not a %s", wanted, rows.Type())
	}
	for key, row := range vm.Pairs(list) {
		record, ok := row.(*glua.LTable)
		if !ok || key.Type() != glua.LTNumber {
			raisef(L, "%s, but rows[%s] is a %s", wanted, vm.Inspect(key), row.Type())
		}
		records = append(records, record)
	}
	return records
}

// keysOf returns the keys of all records, in the order in which they first appear.
func keysOf(L *glua.LState, records []*glua.LTable) (keys []glua.LValue) {
	seen := map[glua.LValue]bool{}
	for _, record := range records {
		for key := range vm.Pairs(record) {
			if !seen[key] {
				seen[key], keys = true, addColumn(L, keys, key)
			}
		}
	}
	return keys
}

func columnNames(L *glua.LState, columns glua.LValue) (keys []glua.LValue) {
	list, ok := columns.(*glua.LTable)
	if !ok {
		raisef(L, "columns must be a list of names, not a %s", columns.Type())
	}
	for _, name := range vm.Pairs(list) {
		keys = addColumn(L, keys, name)
	}
	return keys
}

func addColumn(L *glua.LState, keys []glua.LValue, key glua.LValue) []glua.LValue {
	if _, ok := vm.AsString(key); !ok {
		raisef(L, "a column's name must be a string, not a %s", key.Type())
	}
	if len(keys) == maxColumns {
		raiseIf(L, fault.Errorf(fault.Limit, "the rows have more than %d columns", maxColumns))
	}
	return append(keys, key)
}

func newCell(L *glua.LState, value glua.LValue) Cell {
	if text, ok := value.(glua.LString); ok {
		return Cell{Text: string(text)}
	}
	if value == glua.LNil || value == jsonNull() {
		return missingCell()
	}
	encoded := string(encodeJSON(L, value, 0))
	if list, ok := value.(*glua.LTable); ok && strings.HasPrefix(encoded, "[") {
		items := make([]string, vm.Length(list))
		for i := range items {
			items[i] = newCell(L, vm.Item(list, i+1)).Text
		}
		return Cell{Text: strings.Join(items, ", "), JSON: encoded}
	}
	return Cell{Text: encoded, JSON: encoded}
}

// readReturnedRows puts the rows that a script returned in its Result. Scripts may return
// keys of their own, so "rows" of another form are a warning, unless the run is strict.
func readReturnedRows(L *glua.LState, returned *glua.LTable) {
	rows, r := returned.RawGetString("rows"), runOf(L)
	if rows == glua.LNil {
		return
	}
	read := vm.NewFunction("rows", func(L *glua.LState) int { // a function, so that errors bear its name
		table := readTable(L, rows, returned.RawGetString("columns"))
		r.report(func(result *Result) { result.Table = table })
		return 0
	})
	switch problem := vm.Protect(L, func(L *glua.LState) { vm.Call(L, read) }); {
	case problem == nil:
	case r.env.Strict || fault.KindOf(problem) == fault.Limit:
		raiseIf(L, problem)
	default:
		r.warn(problem.Error() + "; they are left out")
	}
}
