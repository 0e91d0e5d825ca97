// Package page writes a report as one HTML file that fetches nothing. A Page is
// plain data, and all of its text is escaped in one place.
package page

import (
	"cmp"
	"crypto/sha256"
	_ "embed" // for the style and the script
	"encoding/base64"
	"fmt"
	"html"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/printable"
)

var (
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// A Tone is the colour of a fact. The zero Tone is plain.
type Tone string

// The tones, as page.css names them.
const (
	Good    Tone = "good"
	Notable Tone = "notable"
	Bad     Tone = "bad"
	Muted   Tone = "muted"
)

// A Page is a headline and counts, and then tables.
type Page struct {
	Title    string // what was done
	Headline string // how it went
	Time     time.Time
	Note     string   // follows the time
	Counts   []Count  // parts of one whole
	Problems []string // of the run itself
	Tables   []Table
}

// A Count is a number of devices.
type Count struct {
	Label string
	N     int
	Tone  Tone
}

// A Table can be sorted and filtered. One without rows is left out.
type Table struct {
	Title   string
	Columns []string
	Rows    []Row
	Omitted int // rows that the page has no room for
	Role    Role
}

// A Role says how much of a table is shown at first. With the zero Role, it is ten rows.
type Role string

// The roles, as page.js names them.
const (
	Overview Role = "overview" // all rows, and no filter
	Main     Role = "main"     // what the reader came for: fifty rows
)

// A Row may have details, which open below it.
type Row struct {
	Cells   []Cell
	Details []Detail
	Open    bool // at first
}

// A Cell is a text. One with a Tone is drawn as a label.
type Cell struct {
	Text string
	Tone Tone
	Key  string // what it sorts by, if not its text
}

// A Detail is a text of several lines.
type Detail struct {
	Title, Text string
	IsDiff      bool
}

// Text returns a plain cell.
func Text(text string) Cell { return Cell{Text: text} }

// Number returns a cell with a count, in the tone given unless it is zero.
func Number(n int, tone Tone) Cell {
	if n == 0 {
		tone = ""
	}
	return Cell{Text: Digits(n), Tone: tone, Key: strconv.Itoa(n)}
}

// Digits writes a count with commas between thousands.
func Digits(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Digits(n/1000), n%1000)
}

// CompareNames orders names as people do, with sw9 before sw10.
func CompareNames(a, b string) int {
	stemA, stemB := strings.TrimRight(a, "0123456789"), strings.TrimRight(b, "0123456789")
	return cmp.Or(cmp.Compare(stemA, stemB), len(a)-len(b), cmp.Compare(a, b))
}

// A writer escapes every string that it is given as an argument.
type writer struct{ strings.Builder }

func (w *writer) printf(markup string, args ...any) {
	for at, arg := range args {
		if _, isNumber := arg.(int); !isNumber {
			args[at] = html.EscapeString(printable.Text(fmt.Sprint(arg)))
		}
	}
	fmt.Fprintf(w, markup, args...)
}

// Write replaces the file at path with the page.
func (p *Page) Write(path string) error {
	var w writer
	w.printf(`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-%s'; script-src 'sha256-%s'">
<title>%s: %s</title>`, digest(style), digest(script), p.Title, p.Headline)
	w.WriteString("\n<style>" + style + "</style></head>\n<body><main>\n")
	w.printf("<header><p class=kicker>%s</p><h1>%s</h1><p class=when>%s</p></header>\n",
		p.Title, p.Headline, strings.TrimSuffix(p.Time.Format("Monday 2 January 2006, 15:04 MST")+" · "+p.Note, " · "))
	for _, problem := range p.Problems {
		w.printf("<pre class=problem>%s</pre>\n", problem)
	}
	w.counts(p.Counts)
	for _, table := range p.Tables {
		w.table(table)
	}
	w.WriteString("<footer>Written by teltool. The secrets that it knows of are masked.</footer>\n</main>\n<script>" + script + "</script></body></html>\n")
	return files.WriteAtomic(path, w.String())
}

// digest lets the policy allow the page's own style and script, and nothing else.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.StdEncoding.EncodeToString(sum[:])
}

func (w *writer) counts(counts []Count) {
	total := 0
	for _, count := range counts {
		total += count.N
	}
	if total == 0 {
		return
	}
	w.printf("<section class=summary><ul><li><b>%s</b>in all</li>", Digits(total))
	for _, count := range counts {
		if count.N > 0 {
			w.printf(`<li class="%s"><b>%s</b>%s</li>`, count.Tone, Digits(count.N), count.Label)
		}
	}
	w.printf(`</ul><svg viewBox="0 0 %d 1" preserveAspectRatio="none" aria-hidden="true">`, total)
	start := 0
	for _, count := range counts {
		w.printf(`<rect class="%s" x="%d" width="%d" height="1"/>`, count.Tone, start, count.N)
		start += count.N
	}
	w.WriteString("</svg></section>\n")
}

func (w *writer) table(t Table) {
	if len(t.Rows) == 0 {
		return
	}
	w.printf(`<section class="table %s"><h2>%s</h2><div class=frame><table><thead><tr>`, t.Role, t.Title)
	for _, column := range t.Columns {
		w.printf("<th><button>%s</button>", column)
	}
	w.WriteString("</thead>\n")
	for _, row := range t.Rows {
		w.row(row, len(t.Columns))
	}
	w.WriteString("</table></div>")
	if t.Omitted > 0 {
		w.printf("<p class=when>%s more are left out of this page.</p>", Digits(t.Omitted))
	}
	w.WriteString("</section>\n")
}

// row writes a tbody, so that the details move and hide with their row.
func (w *writer) row(row Row, columns int) {
	if row.Open {
		w.WriteString("<tbody class=open><tr>")
	} else {
		w.WriteString("<tbody><tr>")
	}
	for _, cell := range row.Cells {
		if w.WriteString("<td"); cell.Key != "" {
			w.printf(` data-key="%s"`, cell.Key)
		}
		if cell.Tone == "" {
			w.printf(">%s", cell.Text)
		} else {
			w.printf(`><span class="%s">%s</span>`, cell.Tone, cell.Text)
		}
	}
	if len(row.Details) > 0 {
		w.printf(`<tr class=details><td colspan="%d">`, columns)
	}
	for _, detail := range row.Details {
		if detail.Title != "" {
			w.printf("<h3>%s</h3>", detail.Title)
		}
		w.WriteString("<pre>")
		w.lines(detail)
		w.WriteString("</pre>")
	}
	w.WriteString("</tbody>\n")
}

func (w *writer) lines(detail Detail) {
	if !detail.IsDiff {
		w.printf("%s", detail.Text)
		return
	}
	for line := range strings.Lines(detail.Text) {
		switch line[0] {
		case '+':
			w.printf("<ins>%s</ins>", line)
		case '-':
			w.printf("<del>%s</del>", line)
		case '@':
			w.printf("<i>%s</i>", line)
		default:
			w.printf("%s", line)
		}
	}
}
