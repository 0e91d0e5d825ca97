package report

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/internal/text/sheet"
)

// maxColumnWidth keeps one long cell from widening every line of a table.
const maxColumnWidth = 60

// Rows prints the rows of all devices as one table, when the run ends.
type Rows struct {
	Console *Console
	Devices []string // in the order of the table
	// Label heads the first column, which names each row's device. Without one, there is no such column.
	Label string
	// CSV prints for spreadsheets. What the scripts print then goes to standard error.
	CSV bool

	tables shelf // as CSV, with the names of the columns first
}

// Report keeps the device's rows.
func (t *Rows) Report(r *Result) error {
	if t.CSV && r.Output.size > 0 {
		_ = t.Console.write(func(_, stderr stream) error {
			return printLines(stderr, printable.Line(r.Name)+": ", r.Output.reader())
		})
	}
	if r.Table == nil {
		return nil
	}
	return t.tables.put(r.Name, func(out io.Writer) error {
		writer := csv.NewWriter(out) // which keeps the first error
		record := append([]string{r.Name}, r.Table.Columns...)
		_ = writer.Write(record)
		for _, row := range r.Table.Rows {
			for i, cell := range row {
				record[i+1] = cell.Text
			}
			_ = writer.Write(record)
		}
		writer.Flush()
		return writer.Error()
	})
}

// Finish prints the table.
func (t *Rows) Finish(s *Summary) error {
	defer t.tables.spool.discard()
	if t.tables.pieces == nil {
		if t.CSV && s.Devices > s.Failed+s.Skipped {
			return errors.New("--csv has nothing to print: the script must end with return { rows = … }")
		}
		return nil
	}
	columns, err := t.columns()
	if err != nil {
		return err
	}
	return t.Console.printResults(func(stdout stream) error {
		if t.CSV {
			return t.printCSV(stdout, columns)
		}
		return t.printAligned(stdout, columns)
	})
}

// columns returns those of all devices, as they first appear.
func (t *Rows) columns() (columns []string, err error) {
	for _, device := range t.Devices {
		header, err := csv.NewReader(t.tables.get(device)).Read()
		if errors.Is(err, io.EOF) {
			continue
		} else if err != nil {
			return nil, err
		}
		for _, name := range header[1:] {
			if !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
	}
	return columns, nil
}

// each calls use with the header, and then with every row. use may change the cells.
func (t *Rows) each(columns []string, use func(cells []string)) error {
	label, first := t.Label, 0
	if label == "" {
		first = 1
	}
	for slices.Contains(columns, label) {
		label += "_"
	}
	cells := append([]string{label}, columns...)
	use(cells[first:])
	for _, device := range t.Devices {
		records, err := csv.NewReader(t.tables.get(device)).ReadAll()
		if err != nil {
			return err
		}
		for at := 1; at < len(records); at++ {
			clear(cells)
			cells[0] = device
			for i, name := range records[0][1:] {
				cells[1+slices.Index(columns, name)] = records[at][1+i]
			}
			use(cells[first:])
		}
	}
	return nil
}

func (t *Rows) printCSV(stdout stream, columns []string) error {
	writer := csv.NewWriter(stdout)
	err := t.each(columns, func(cells []string) {
		for i, cell := range cells {
			cells[i] = sheet.Cell(cell)
		}
		_ = writer.Write(cells) // Error has it
	})
	writer.Flush()
	return cmp.Or(err, writer.Error())
}

func (t *Rows) printAligned(stdout stream, columns []string) error {
	widths := make([]int, 1+len(columns))
	err := t.each(columns, func(cells []string) {
		for i, cell := range cells {
			widths[i] = max(widths[i], min(runewidth.StringWidth(printable.Line(cell)), maxColumnWidth))
		}
	})
	style := bold
	return cmp.Or(err, t.each(columns, func(cells []string) {
		for i, cell := range cells {
			cells[i] = runewidth.FillRight(printable.Line(cell), widths[i])
		}
		if len(cells) > 0 {
			fmt.Fprintln(stdout, stdout.paint(style, strings.TrimRight(strings.Join(cells, "  "), " ")))
		}
		style = plain
	}))
}
