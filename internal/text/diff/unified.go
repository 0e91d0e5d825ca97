package diff

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// context is how many unchanged lines stand on each side of an edit.
const context = 3

// Header returns the lines that stand before the hunks of a file's diff.
func Header(file string, isNew bool) string {
	from, to := "a/"+file, "b/"+file
	if isNew {
		from = "/dev/null"
	}
	return fmt.Sprintf("diff %s %s\n--- %[1]s\n+++ %[2]s\n", from, to)
}

// Unified returns the hunks of a unified diff.
func (d *Diff) Unified() string {
	var text strings.Builder
	_ = d.WriteUnified(&text) // A Builder cannot fail.
	return text.String()
}

// WriteUnified is Unified for a diff that is too large to hold.
func (d *Diff) WriteUnified(to io.Writer) error {
	w := bufio.NewWriter(to) // which keeps the first error for Flush
	for rest := d.edits; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].before.start-rest[n-1].before.end <= 2*context {
			n++
		}
		d.writeHunk(w, rest[:n])
		rest = rest[n:]
	}
	return w.Flush()
}

func (d *Diff) writeHunk(w *bufio.Writer, edits []edit) {
	first, last := edits[0], edits[len(edits)-1]
	above, below := min(context, first.before.start), min(context, d.before.count()-last.before.end)
	before, after := span{first.before.start - above, last.before.end + below}, span{first.after.start - above, last.after.end + below}
	fmt.Fprintf(w, "@@ -%s +%s @@\n", before, after)
	for _, e := range edits {
		d.before.write(w, ' ', span{before.start, e.before.start})
		d.before.write(w, '-', e.before)
		d.after.write(w, '+', e.after)
		before.start = e.before.end
	}
	d.before.write(w, ' ', before)
}

func (l *lines) write(w *bufio.Writer, sign byte, within span) {
	for n := within.start; n < within.end; n++ {
		line := l.at(n)
		_ = w.WriteByte(sign)
		if _, _ = w.WriteString(line); !strings.HasSuffix(line, "\n") {
			_, _ = w.WriteString("\n\\ No newline at end of file\n")
		}
	}
}

// String is for a hunk's header, which counts from 1, and places an empty span after a line.
func (s span) String() string { return fmt.Sprintf("%d,%d", s.start+min(1, s.size()), s.size()) }

// Added returns the lines that only the new text has.
func (d *Diff) Added() string {
	var text strings.Builder
	for _, e := range d.edits {
		for n := e.after.start; n < e.after.end; n++ {
			text.WriteString(d.after.at(n))
		}
	}
	return text.String()
}
