package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/job/page"
	"github.com/teltool/teltool/internal/text/printable"
)

const (
	// maxRules and maxTestRows bound the table. The counts of the run include what it leaves out.
	maxRules    = 100
	maxTestRows = 20_000
	// maxPrintedTestRows is how many failed devices the summary shows.
	maxPrintedTestRows = 20
)

// A testTable has a row for each device, and a column for each test.
type testTable struct {
	rules  []rule
	places map[string]int // of the rules, by name
	rows   []testRow
	// failedDevices also counts those that have no row.
	failedDevices int
}

// A rule is one test, over all devices.
type rule struct {
	name                    string
	passed, failed, skipped int
}

type testRow struct {
	device   string
	outcomes []Status // by rule; empty where the test did not run
	failed   int
}

func (row testRow) outcome(rule int) Status {
	if rule < len(row.outcomes) {
		return row.outcomes[rule]
	}
	return ""
}

func (t Test) status() Status {
	switch {
	case t.Failure != nil:
		return Failed
	case t.SkipReason != "":
		return Skipped
	}
	return OK
}

// distinctNames adds the file to the name of a test that another file has too,
// and a number to one that its own file repeats.
func distinctNames(tests []Test) []string {
	firstFile, inSeveral := map[string]string{}, map[string]bool{}
	for _, test := range tests {
		firstFile[test.Name] = cmp.Or(firstFile[test.Name], test.File)
		inSeveral[test.Name] = inSeveral[test.Name] || firstFile[test.Name] != test.File
	}
	names, uses := make([]string, len(tests)), map[string]int{}
	for at, test := range tests {
		name := test.Name
		if inSeveral[name] {
			name = test.File + ": " + name
		}
		if uses[name]++; uses[name] > 1 {
			name += fmt.Sprintf(" (%d)", uses[name])
		}
		names[at] = name
	}
	return names
}

func (t *testTable) add(r *Result) {
	if len(r.Tests) == 0 {
		return
	}
	if t.places == nil {
		t.places = map[string]int{}
	}
	row := testRow{device: r.Name}
	for at, name := range distinctNames(r.Tests) {
		status := r.Tests[at].status()
		if status == Failed {
			row.failed++
		}
		if _, known := t.places[name]; !known && len(t.rules) < maxRules {
			t.places[name], t.rules = len(t.rules), append(t.rules, rule{name: name})
		}
		if place, known := t.places[name]; known {
			t.rules[place].count(status)
			row.outcomes = append(row.outcomes, make([]Status, len(t.rules)-len(row.outcomes))...)
			row.outcomes[place] = status
		}
	}
	if t.failedDevices += min(row.failed, 1); len(t.rows) < maxTestRows {
		t.rows = append(t.rows, row)
	}
}

func (r *rule) count(status Status) {
	switch status {
	case Failed:
		r.failed++
	case Skipped:
		r.skipped++
	default:
		r.passed++
	}
}

// worstFirst sorts the rows, and returns them.
func (t *testTable) worstFirst() []testRow {
	slices.SortFunc(t.rows, func(a, b testRow) int { return cmp.Or(b.failed-a.failed, page.CompareNames(a.device, b.device)) })
	return t.rows
}

// describe lists the rules that failed anywhere, by number, and shows them for the worst devices.
func (t *testTable) describe(to stream) string {
	if t.failedDevices == 0 || len(t.rows) < 2 {
		return ""
	}
	var text strings.Builder
	var shown []int
	text.WriteString("\nrule  failed  passed  name\n")
	for at, r := range t.rules {
		fmt.Fprintf(&text, "%4d  %6d  %6d  %s\n", at+1, r.failed, r.passed, printable.Line(r.name))
		if r.failed > 0 {
			shown = append(shown, at)
		}
	}
	rows := t.worstFirst()[:min(t.failedDevices, len(t.rows), maxPrintedTestRows)]
	width := len("device")
	for _, row := range rows {
		width = max(width, utf8.RuneCountInString(printable.Line(row.device)))
	}
	line := func(first string, cell func(rule int) (colour, string)) {
		fmt.Fprintf(&text, "%-*s", width, printable.Line(first))
		for _, rule := range shown {
			c, word := cell(rule)
			fmt.Fprintf(&text, "%*s%s", len("  FAIL")-len(word), "", to.paint(c, word))
		}
		text.WriteString("\n")
	}
	text.WriteString("\n")
	line("device", func(rule int) (colour, string) { return plain, strconv.Itoa(rule + 1) })
	for _, row := range rows {
		line(row.device, func(rule int) (colour, string) { return row.outcome(rule).colour(), outcomeWord(row.outcome(rule)) })
	}
	if more := t.failedDevices - len(rows); more > 0 {
		fmt.Fprintf(&text, "and %s; --html shows all\n", Plural(more, "more device"))
	}
	return text.String() + "\n"
}

func outcomeWord(s Status) string {
	return map[Status]string{OK: "ok", Failed: "FAIL", Skipped: "skip", "": "-"}[s]
}
