package lua

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/sheet"
)

func csvModule() module {
	return module{name: "csv", filesFirst: true, funcs: funcs{{Name: "encode", Call: csvEncode}, {Name: "decode", Call: csvDecode}}}
}

func separatorOf(given options) rune {
	text := given.string("separator", ",")
	separator, size := utf8.DecodeRuneInString(text)
	if size != len(text) || separator == utf8.RuneError || strings.ContainsRune("\"\r\n\x00", separator) {
		raisef(given.L, `option "separator" must be one character, such as ";"`)
	}
	return separator
}

func csvEncode(L *glua.LState) int {
	given := checkOptions(L, 2, "columns", "header", "separator")
	table := readTable(L, vm.CheckTable(L, 1), given.value("columns"))
	out := &bufferWriter{vm.Buffer{L: L}}
	writer := csv.NewWriter(out)
	writer.Comma = separatorOf(given)
	record := make([]string, len(table.Columns))
	write := func() {
		if len(record) == 1 && record[0] == "" { // readers skip an empty line
			writer.Flush()
			out.Add(`""`)
		}
		raiseIf(L, writer.Write(record))
	}
	named := given.value("columns") != glua.LNil || len(table.Columns) > 0 && table.Columns[0] != "1"
	if given.bool("header", named) {
		for i, name := range table.Columns {
			record[i] = sheet.Cell(name)
		}
		write()
	}
	for _, row := range table.Rows {
		for i, cell := range row {
			record[i] = sheet.Cell(cell.Text)
		}
		write()
	}
	writer.Flush()
	return vm.Return(L, out.Value())
}

type bufferWriter struct{ vm.Buffer }

func (w *bufferWriter) Write(p []byte) (int, error) {
	w.Add(string(p))
	return len(p), nil
}

func csvDecode(L *glua.LState) int {
	text, given := vm.CheckString(L, 1), checkOptions(L, 2, "header", "separator")
	decoded, err := files.DecodeText("the text", []byte(text))
	if err != nil {
		raisef(L, "%w", err)
	}
	if decoded.Guess != "" {
		runOf(L).warn("csv.decode: " + decoded.Guess)
	}
	reader := csv.NewReader(strings.NewReader(decoded.Text))
	reader.Comma, reader.FieldsPerRecord = separatorOf(given), -1

	var header []string
	if given.bool("header", true) {
		header = readRecord(L, reader)
		for i, name := range header {
			if name != "" && slices.Contains(header[:i], name) {
				raisef(L, "two columns are named %q", name)
			}
		}
	}
	rows, cells := vm.NewTable(0, 0), 0
	for record := readRecord(L, reader); record != nil; record = readRecord(L, reader) {
		if cells += max(len(record), len(header)); cells > maxCells {
			raisef(L, "%w", fault.Errorf(fault.Limit, "the text has more than %d cells", maxCells))
		}
		if header == nil {
			rows.Append(toLua(record))
			continue
		}
		record = append(record, make([]string, max(0, len(header)-len(record)))...)
		row := vm.NewTable(0, len(header))
		for i, cell := range record {
			if i < len(header) && header[i] != "" {
				row.RawSetString(header[i], glua.LString(cell))
			} else if cell != "" {
				line, _ := reader.FieldPos(i)
				raisef(L, "line %d: column %d has a value, but no name in the header", line, i+1)
			}
		}
		rows.Append(row)
	}
	return vm.Return(L, rows)
}

// readRecord returns nil at the end.
func readRecord(L *glua.LState, reader *csv.Reader) []string {
	vm.CheckInterrupt(L)
	record, err := reader.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		raisef(L, "%w", err)
	}
	if len(record) > maxColumns {
		raisef(L, "%w", fault.Errorf(fault.Limit, "the text has more than %d columns", maxColumns))
	}
	return record
}
