package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/job/page"
)

// maxNamesOnPage is how many devices a cause names in its row.
const maxNamesOnPage = 3

// headline says in one sentence how the run went.
func (s *Summary) headline(changed string) string {
	all := page.Digits(s.Devices) + " devices"
	if s.Devices == 1 {
		all = "1 device"
	}
	var parts []string
	for _, part := range []struct {
		n    int
		verb string
	}{{s.Failed, "failed"}, {s.Changed, changed}, {s.Skipped, "skipped"}} {
		if part.n > 0 && parts == nil {
			parts = append(parts, fmt.Sprintf("%s of %s %s", page.Digits(part.n), all, part.verb))
		} else if part.n > 0 {
			parts = append(parts, page.Digits(part.n)+" "+part.verb)
		}
	}
	return cmp.Or(strings.Join(parts, ", "), all+", no failures")
}

// ExplainKind returns a kind of failure in words for someone who does not use teltool.
func ExplainKind(kind string) string {
	return cmp.Or(map[fault.Kind]string{
		fault.Connect: "Could not connect", fault.Trust: "Key or certificate not trusted", fault.Auth: "Login refused",
		fault.Timeout: "No answer in time", fault.Closed: "The device hung up", fault.Command: "Command refused",
		fault.Question: "Unanswered question", fault.Incomplete: "Configuration incomplete", fault.Limit: "Limit passed",
		fault.Cancelled: "Interrupted", fault.Script: "Script failed", failedTests: "Tests failed",
	}[fault.Kind(kind)], kind)
}

func (s *Summary) causesTable() page.Table {
	t := page.Table{Title: "Failures by cause", Role: page.Overview, Columns: []string{"Cause", "Devices", "Which", "For example"}}
	for _, c := range s.commonestCauses() {
		names := slices.SortedFunc(slices.Values(c.names), page.CompareNames)
		t.Rows = append(t.Rows, page.Row{Cells: []page.Cell{
			page.Text(ExplainKind(c.kind)), page.Number(c.count, page.Bad),
			page.Text(listNames(names[:min(len(names), maxNamesOnPage)], c.count)), page.Text(fmt.Sprintf("%.200s", c.example)),
		}})
	}
	return t
}

func (t *testTable) rulesTable() page.Table {
	table := page.Table{Title: "Tests", Role: page.Overview, Columns: []string{"Test", "Failed", "Passed", "Skipped", "Pass rate"}}
	for _, r := range t.rules {
		var rate page.Cell
		if ran := r.passed + r.failed; ran > 0 {
			percent := 100 * r.passed / ran // rounded down, so that 100% means all
			rate = page.Cell{Text: fmt.Sprint(percent, "%"), Key: fmt.Sprint(percent)}
		}
		table.Rows = append(table.Rows, page.Row{Cells: []page.Cell{
			page.Text(r.name), page.Number(r.failed, page.Bad), page.Number(r.passed, ""), page.Number(r.skipped, ""), rate,
		}})
	}
	return table
}

// devicesTable is given the messages of each device's failed tests, by its name.
func (t *testTable) devicesTable(failures map[string][]page.Detail) page.Table {
	table := page.Table{Title: "Devices by test", Columns: []string{"Device"}}
	for _, r := range t.rules {
		table.Columns = append(table.Columns, r.name)
	}
	words := map[Status]string{OK: "pass", Failed: "fail", Skipped: "skipped"}
	for _, row := range t.worstFirst() {
		cells := []page.Cell{page.Text(row.device)}
		for at := range t.rules {
			cells = append(cells, row.outcome(at).cell(words[row.outcome(at)]))
		}
		table.Rows = append(table.Rows, page.Row{Cells: cells, Details: failures[row.device]})
	}
	return table
}
