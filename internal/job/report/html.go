package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/job/page"
	"github.com/teltool/teltool/lua"
)

const (
	// maxPageRows bounds each table of a page.
	maxPageRows = 20_000
	// maxPageDetail bounds one diff, output or message, and maxPageDetails all of them.
	maxPageDetail  = 16 << 10
	maxPageDetails = 16 << 20
	// maxOpenRows is how many rows a table may have and still start with all details open.
	maxOpenRows = 5
)

// HTML is the report to send to someone: one page, which is written at the end.
type HTML struct {
	path, job        string
	began            time.Time
	devices, changes page.Table
	failedTests      map[string][]page.Detail // by device
	changed          string                   // what a changed device is called
	rows             *lua.Table               // of all devices, after a column for the device
	omittedRows      int
	detailSize       int
}

// NewHTML starts a report. Until Finish, the page says that the run has not finished.
func NewHTML(path, job string) (*HTML, error) {
	h := &HTML{
		path: path, job: job, began: time.Now(), changed: string(Changed), failedTests: map[string][]page.Detail{},
		devices: page.Table{Title: "Devices", Columns: []string{"Device", "Result", "Host", "Platform", "Time", "Remark"}},
		changes: page.Table{Title: "Changes", Columns: []string{"Device", "Platform", "Lines added", "Lines removed", "For example"}},
	}
	if replaceable, err := checkReportPath("--html", path); !replaceable {
		return h, err
	}
	return h, (&page.Page{Title: "teltool " + job, Headline: "The run has not finished", Time: h.began}).Write(path)
}

func (s Status) tone() page.Tone {
	return map[Status]page.Tone{OK: page.Good, Changed: page.Notable, Failed: page.Bad, Skipped: page.Muted}[s]
}

// cell sorts the worst first.
func (s Status) cell(word string) page.Cell {
	return page.Cell{Text: word, Tone: s.tone(), Key: strconv.Itoa(slices.Index([]Status{Failed, Changed, Skipped, OK, ""}, s))}
}

// Report adds the device's rows.
func (h *HTML) Report(r *Result) error {
	word := string(r.Status)
	if r.wouldChange() {
		word, h.changed = "would change", "would change"
		h.changes.Title, h.changes.Columns = "Commands that would be sent", []string{"Device", "Platform", "Lines", "First line"}
	}
	took := page.Cell{Text: formatDuration(r.Duration), Key: fmt.Sprint(seconds(r.Duration))}
	addRow(&h.devices, page.Row{
		Cells:   []page.Cell{page.Text(r.Name), r.Status.cell(word), page.Text(r.Host), page.Text(r.Platform), took, page.Text(remark(r))},
		Details: h.details(r),
	})
	if changes := r.changes(); changes.Unified != "" {
		cells := []page.Cell{page.Text(r.Name), page.Text(r.Platform), page.Number(changes.Added, page.Good)}
		if !r.wouldChange() {
			cells = append(cells, page.Number(changes.Removed, page.Bad))
		}
		addRow(&h.changes, page.Row{Cells: append(cells, page.Text(sampleOf(changes.Unified))), Details: []page.Detail{h.detail("", changes.Unified, false)}})
	}
	for _, test := range r.Tests {
		if test.Failure != nil && h.detailSize < maxPageDetails {
			h.failedTests[r.Name] = append(h.failedTests[r.Name], h.detail(test.Name, test.Failure.Message, false))
		}
	}
	h.addReturnedRows(r)
	return nil
}

// sampleOf returns the first added line, or else the first removed one, so that
// a reader can tell one change from another without opening them.
func sampleOf(hunks string) (removed string) {
	for line := range strings.Lines(hunks) {
		switch text := strings.Trim(line[1:], "!# \n"); {
		case text != "" && line[0] == '+':
			return fmt.Sprintf("%.80s", text)
		case text != "" && line[0] == '-' && removed == "":
			removed = fmt.Sprintf("removed: %.80s", text)
		}
	}
	return removed
}

func addRow(t *page.Table, row page.Row) {
	if len(t.Rows) == maxPageRows {
		t.Omitted++
	} else {
		t.Rows = append(t.Rows, row)
	}
}

// remark is the one line that says most about a device.
func remark(r *Result) string {
	text := r.SkipReason
	if r.Err != nil {
		if text = r.Err.Message; r.Change != nil && r.Change.RolledBack {
			text = "Rolled back: " + text
		}
	} else if len(r.Warnings) > 0 {
		text = "Warning: " + r.Warnings[0]
	}
	text, _, _ = strings.Cut(text, "\n")
	return fmt.Sprintf("%.200s", text)
}

func (h *HTML) details(r *Result) (details []page.Detail) {
	if r.crash != nil && r.crash.Message != remark(r) {
		details = append(details, h.detail("Error", r.crash.Message, false))
	}
	if warnings := strings.Join(r.Warnings, "\n"); warnings != "" && "Warning: "+warnings != remark(r) {
		details = append(details, h.detail("Warnings", warnings, false))
	}
	if r.Output.size > 0 && r.Diff == nil && !r.wouldChange() { // Otherwise it repeats the changes.
		output, cut := r.maskedOutput(maxPageDetail)
		details = append(details, h.detail("Output", output, cut))
	}
	return details
}

func (h *HTML) detail(title, text string, alreadyCut bool) page.Detail {
	text, cut := firstLines(text, min(maxPageDetail, maxPageDetails-h.detailSize))
	h.detailSize += len(text)
	if text = strings.Clone(text); cut || alreadyCut {
		text += "… the rest is left out of this page"
	}
	return page.Detail{Title: title, Text: text, IsDiff: strings.Contains("\n"+text, "\n@@ -")}
}

func (h *HTML) addReturnedRows(r *Result) {
	if r.Table == nil {
		return
	}
	if h.rows == nil {
		h.rows = &lua.Table{}
	}
	own := &lua.Table{Columns: append([]string{"Device"}, r.Table.Columns...)}
	for _, cells := range r.Table.Rows[:min(len(r.Table.Rows), maxPageRows-len(h.rows.Rows))] {
		own.Rows = append(own.Rows, append([]lua.Cell{{Text: r.Name}}, cells...))
	}
	h.omittedRows += len(r.Table.Rows) - len(own.Rows)
	h.rows.Append(own)
}

// Finish writes the page.
func (h *HTML) Finish(s *Summary) error {
	p := page.Page{
		Title: "teltool " + h.job, Headline: s.headline(h.changed), Time: h.began,
		Note: strings.TrimSuffix("took "+formatDuration(s.Duration)+" · "+strings.TrimSpace(s.describeTests()), " · "),
		Counts: []page.Count{
			{Label: "ok", N: s.Devices - s.Changed - s.Failed - s.Skipped, Tone: page.Good}, {Label: h.changed, N: s.Changed, Tone: page.Notable},
			{Label: "failed", N: s.Failed, Tone: page.Bad}, {Label: "skipped", N: s.Skipped, Tone: page.Muted},
		},
	}
	for _, problem := range s.problems {
		p.Problems = append(p.Problems, problem.Error())
	}
	byName := func(a, b page.Row) int { return page.CompareNames(a.Cells[0].Text, b.Cells[0].Text) }
	slices.SortFunc(h.changes.Rows, byName)
	slices.SortFunc(h.devices.Rows, func(a, b page.Row) int { return cmp.Or(cmp.Compare(a.Cells[1].Key, b.Cells[1].Key), byName(a, b)) })
	tested := s.tests.devicesTable(h.failedTests)
	for _, t := range []page.Table{tested, h.changes, h.devices} {
		for at := range t.Rows {
			t.Rows[at].Open = at == 0 || len(t.Rows) <= maxOpenRows
		}
	}
	p.Tables = []page.Table{s.causesTable(), s.tests.rulesTable(), tested, h.changes, h.returnedRows(), h.devices}
	return p.Write(h.path)
}

func (h *HTML) returnedRows() page.Table {
	if h.rows == nil {
		return page.Table{}
	}
	t := page.Table{Title: "Results", Role: page.Main, Columns: h.rows.Columns, Omitted: h.omittedRows}
	slices.SortStableFunc(h.rows.Rows, func(a, b []lua.Cell) int { return page.CompareNames(a[0].Text, b[0].Text) })
	for _, cells := range h.rows.Rows {
		var row page.Row
		for _, cell := range cells {
			row.Cells = append(row.Cells, page.Text(cell.Text))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
