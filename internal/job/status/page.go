package status

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/teltool/teltool/internal/job/page"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/store"
)

func tone(health store.Health) page.Tone {
	return map[store.Health]page.Tone{
		store.Failing: page.Bad, store.Missing: page.Bad, store.Stale: page.Notable, store.Unlisted: page.Muted, store.Healthy: page.Good,
	}[health]
}

// Page returns the report as a web page.
func (r Report) Page() *page.Page {
	p := &page.Page{Title: "teltool status", Time: r.Now, Note: "the backups in " + r.Dir, Headline: "Every backup is up to date"}
	if n := r.Unhealthy(); n > 0 {
		p.Headline = fmt.Sprintf("%s of %s backups %s attention", page.Digits(n), page.Digits(len(r.Devices)), map[bool]string{true: "needs", false: "need"}[n == 1])
	}
	for _, health := range slices.Backward(store.Healths()) {
		p.Counts = append(p.Counts, page.Count{Label: string(health), N: r.count(health), Tone: tone(health)})
	}
	devices := page.Table{Title: "Devices", Role: page.Main, Columns: []string{"Device", "Status", "Platform", "Last backup", "Last change", "Remark"}}
	for _, d := range r.Devices {
		health := page.Cell{Text: string(d.Health), Tone: tone(d.Health), Key: fmt.Sprint(slices.Index(store.Healths(), d.Health))}
		devices.Rows = append(devices.Rows, page.Row{Cells: []page.Cell{
			page.Text(d.Name), health, page.Text(d.Platform), r.timeCell(d.LastSuccess), r.timeCell(d.LastChange), page.Text(r.remark(d)),
		}})
	}
	p.Tables = []page.Table{r.causes(), devices}
	return p
}

func (r Report) timeCell(t time.Time) page.Cell {
	return page.Cell{Text: r.ago(t), Key: fmt.Sprint(t.Unix())}
}

func (r Report) causes() page.Table {
	byKind := map[string][]store.Status{}
	for _, d := range r.Devices {
		if d.Health == store.Failing {
			byKind[d.LastError.Kind] = append(byKind[d.LastError.Kind], d)
		}
	}
	t := page.Table{Title: "Failures by cause", Role: page.Overview, Columns: []string{"Cause", "Devices", "Failing longest", "Its first failure"}}
	commonest := func(a, b string) int { return cmp.Or(len(byKind[b])-len(byKind[a]), cmp.Compare(a, b)) }
	for _, kind := range slices.SortedFunc(maps.Keys(byKind), commonest) {
		longest := slices.MinFunc(byKind[kind], func(a, b store.Status) int { return a.FailingSince.Compare(b.FailingSince) })
		t.Rows = append(t.Rows, page.Row{Cells: []page.Cell{
			page.Text(report.ExplainKind(kind)), page.Number(len(byKind[kind]), page.Bad), page.Text(longest.Name), r.timeCell(longest.FailingSince),
		}})
	}
	return t
}
