package inventory

import (
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

const (
	delimiters = ",;\t|:"
	// maxTitleLines is how many lines of titles and notes may stand above the header.
	maxTitleLines = 100
	// maxColumns is a spreadsheet's own limit.
	maxColumns = 16384
)

// readTable reads CSV, TSV and similar tables, or calls withoutHeader if there is no header.
func (in *reading) readTable(file files.Text, withoutHeader func(files.Text) error) error {
	table, headings := findHeader(file.Text)
	if headings == nil {
		if number := wideFirstEntry(file.Text); number > 0 {
			return file.Errorf(number, "%w", errTooWide)
		}
		return withoutHeader(file)
	}
	return in.readRows(file, table, headings)
}

// readNamedColumns reads a table whose columns the user has named.
func (in *reading) readNamedColumns(file files.Text) error {
	if isRANCID(file.Text) {
		return fmt.Errorf("%s is RANCID's, and with --columns its routers that are down would count too; leave the flag out", file.Name)
	}
	table, headings := findHeader(file.Text)
	if headings == nil {
		// The first delimiter on the line is the one, since a later one may be part of a password.
		line := firstEntry(file.Text)
		table = records{rest: file.Text, delimiter: ','}
		if at := strings.IndexAny(line, delimiters); at >= 0 {
			table.delimiter = line[at]
		}
		if other := strings.IndexAny(line, strings.Trim(delimiters, ":")); table.delimiter == ':' && other >= 0 &&
			strings.Count(line, line[other:other+1]) >= len(in.inv.Columns)-1 { // as in HOST:PORT,NAME
			table.delimiter = line[other]
		}
	}
	in.hasNil = table.delimiter == ':'
	return in.readRows(file, table, in.namedColumns())
}

// namedColumns returns the user's columns as headings. Oxidized's names will do too.
func (in *reading) namedColumns() []string {
	headings := make([]string, len(in.inv.Columns))
	for at, column := range in.inv.Columns {
		if headings[at] = strings.Trim(normalise(column), "-"); headings[at] == "model" && !slices.Contains(in.inv.Columns, "platform") {
			headings[at] = "platform"
		}
	}
	if at := slices.Index(headings, "name"); at != absent && knownColumns(headings) == 0 {
		headings[at] = "host"
	}
	return headings
}

func (in *reading) readRows(file files.Text, table records, headings []string) error {
	h, err := newHeader(headings)
	if err != nil {
		return file.Errorf(max(table.line, 1), "%w", err)
	}
	in.format = "a table"
	export := foreign.ExportWith(h.columns)
	for table.rest != "" {
		if table.rest[0] == '\n' || h.isComment(table) {
			table.skipLine()
			continue
		}
		r := row{line: table.line + 1, header: h}
		if r.cells, err = table.next(len(headings)); err != nil {
			return file.Errorf(r.line, "%w", err)
		}
		if allEmpty(r.cells) || slices.Equal(r.cells, headings) { // joined files repeat the header
			continue
		}
		if err := in.emitTableRow(r, export); err != nil {
			return err
		}
	}
	return nil
}

func (in *reading) emitTableRow(r row, export foreign.Export) error {
	err := r.fit()
	if in.hasNil {
		dropNils(r.cells)
	}
	if err == nil && export != "" {
		return in.foreign.ReadExported(export, foreign.Place{File: in.source, Line: r.line}, r.values(in.source))
	}
	return in.emit(r, err)
}

// findHeader looks for the line and the delimiter that give a host column and the
// most other known ones. It returns the records below, and the headings.
func findHeader(text string) (below records, headings []string) {
	best, titles := 0, 0
	for lines := (records{rest: text}); lines.rest != "" && titles < maxTitleLines; lines.skipLine() {
		line := lines.peekLine()
		if strings.Trim(line, " "+delimiters) == "" {
			continue
		}
		weight := 1 // A header may be written as a comment, but any other is preferred.
		if !strings.HasPrefix(trim(line), "#") {
			weight += int(standardColumns)
			titles++
		}
		for _, delimiter := range []byte(delimiters) {
			candidate := records{rest: strings.TrimLeft(line, "# "), delimiter: delimiter}
			cells, _ := candidate.next(0) // A title with stray quotes has no cells, nor has a line that is too wide.
			if score := weight * knownColumns(cells); score > best {
				best, below, headings = score, lines, cells
				below.delimiter = delimiter
				below.skipLine()
			}
		}
	}
	return below, headings
}

// wideFirstEntry returns the number of the line that would be the header, if it
// has too many columns to be one, and otherwise 0.
func wideFirstEntry(text string) int {
	for number, line := range entries(text) {
		for _, delimiter := range delimiters {
			if strings.Count(line, string(delimiter)) >= maxColumns {
				return number
			}
		}
		break
	}
	return 0
}

// knownColumns counts the standard columns among headings, or returns 0 if none is the host.
func knownColumns(headings []string) (count int) {
	columns := make([]string, len(headings))
	for at, heading := range headings {
		columns[at] = normalise(heading)
	}
	places := locate(columns)
	if places[columnHost] == absent && foreign.ExportWith(columns) == "" {
		return 0
	}
	for _, at := range places {
		if at != absent {
			count++
		}
	}
	return count
}

// isComment reports whether the next line is a comment or a commented-out device. A full
// row that starts with # is data, unless the first column is the name or the host.
func (h *header) isComment(table records) bool {
	line := table.peekLine()
	if !strings.HasPrefix(trim(line), "#") {
		return false
	}
	return h.standard[columnName] == 0 || h.standard[columnHost] == 0 ||
		strings.Count(line, string(table.delimiter)) < len(h.columns)-1
}

func allEmpty(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" })
}

// fit gives the row one cell for each column.
func (r *row) fit() error {
	columns := len(r.header.columns)
	if len(r.cells) > columns && !allEmpty(r.cells[columns:]) {
		return fmt.Errorf("%d cells, but the header has %d; put a cell that holds the delimiter in quotes", len(r.cells), columns)
	}
	r.cells = slices.Grow(r.cells, max(0, columns-len(r.cells)))[:columns]
	for at, cell := range r.cells {
		if trimmed := trim(cell); trimmed != cell && !isPasswordName(r.header.columns[at]) {
			r.cells[at] = trimmed
		}
	}
	return nil
}
