package inventory

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/job/inventory/foreign"
	"github.com/teltool/teltool/internal/job/inventory/workbook"
)

// readWorkbook reads the first sheet that has a header.
func (in *reading) readWorkbook() error {
	file, err := os.Open(in.source)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	sheets, err := workbook.Read(file, info.Size())
	if err != nil {
		return fmt.Errorf("%s: %w", in.source, err)
	}
	for _, sheet := range sheets {
		headings, rows := in.findSheetHeader(sheet.Rows)
		switch {
		case headings == nil || len(rows) == 0:
		case in.format != "":
			in.inv.warnf("%s: the sheet %.64q is left out, since only the first with devices is read", in.source, sheet.Name)
		default:
			in.format = fmt.Sprintf("a workbook, sheet %.64q", sheet.Name)
			if sheet.MergesRows {
				in.inv.warnf("%s: a merged cell counts only for its first row", in.source)
			}
			if err := in.readSheet(headings, rows); err != nil {
				return err
			}
		}
	}
	if in.format == "" {
		return fmt.Errorf(`%s: no sheet has rows under a header with a column "host" or "ip"; add one, or use --columns`, in.source)
	}
	return nil
}

// findSheetHeader returns the row with the most known columns, and the rows below it.
func (in *reading) findSheetHeader(rows []workbook.Row) (headings []string, below []workbook.Row) {
	best, below := 0, rows
	for at, row := range rows[:min(len(rows), maxTitleLines)] {
		if score := knownColumns(row.Cells); score > best {
			best, headings, below = score, row.Cells, rows[at+1:]
		}
	}
	if len(in.inv.Columns) > 0 {
		headings = in.namedColumns()
	}
	return headings, below
}

func (in *reading) readSheet(headings []string, rows []workbook.Row) error {
	h, err := newHeader(headings)
	if err != nil {
		return fmt.Errorf("%s: %w", in.source, err)
	}
	export := foreign.ExportWith(h.columns)
	isNamed := func(at int) bool { return at < len(headings) && h.columns[at] != "" }
	for _, sheetRow := range rows {
		cells := sheetRow.Cells[:min(len(sheetRow.Cells), len(headings))] // What stands beside the table is a note.
		if allEmpty(cells) || slices.Equal(cells, headings) ||
			strings.HasPrefix(cells[0], "#") && !slices.Contains(sheetRow.Broken, 0) && (h.standard[columnName] == 0 || h.standard[columnHost] == 0) {
			continue
		}
		if sheetRow.Hidden {
			in.inv.warnf("%s: rows that are hidden or filtered out count too", in.source)
		}
		for _, at := range sheetRow.Reformatted {
			if isNamed(at) {
				in.inv.warnf("%s: numbers in the column %.64q are read as stored, not as shown; format it as text", in.source, h.columns[at])
			}
		}
		r := row{line: sheetRow.Number, header: h, cells: cells}
		if at := slices.IndexFunc(sheetRow.Broken, isNamed); at != absent {
			err = in.emit(r, fmt.Errorf("the column %.64q holds an error, or a formula that was never calculated", h.columns[sheetRow.Broken[at]]))
		} else {
			err = in.emitTableRow(r, export)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
