package inventory

import (
	"fmt"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/document"
)

// numbered repeats format with the numbers from 1 to count, and the one before each.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i+1, i)
	}
	return text.String()
}

func TestSizeLimits(t *testing.T) {
	const aliases = "aliases expand the file more than 100 times"
	for _, c := range []struct{ name, text, want string }{
		{"header.csv", "\nhost" + strings.Repeat(",", maxColumns) + "\na\n", "header.csv:2: " + errTooWide.Error()},
		{"row.csv", "host,site\na" + strings.Repeat(",", maxColumns), "row.csv:2: " + errTooWide.Error()},
		{"large.yaml", strings.Repeat("\n", document.MaxSize+1), "limit of 32 MiB"},
		{"dense.yaml", "[" + strings.Repeat("a,", document.MaxNodes) + "]", "limit of 2,000,000 keys and values"},
		{"ranges", "[all]\nsw[1:1001]-[1:1000]", "limit of 1,000,000 devices"},
		{"settings.yaml", "defaults:\n" + numbered("  k%d: %d\n", maxFields+1), "limit of 1000 settings"},
		{"list.yaml", "defaults:\n  a: &a " + strings.Repeat("x", 10_000) + "\n  b: [" + strings.Repeat("*a,", 1000) + "]", aliases},
		{"merges.yaml", "a0: &a0 {x: 1}\n" + numbered("a%[1]d: &a%[1]d {<<: [*a%[2]d, *a%[2]d, *a%[2]d]}\n", 15) + "defaults: *a15", aliases},
	} {
		if _, err := read(c.name, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %.200v, want %s", c.name, err, c.want)
		}
	}
	widest := strings.Repeat(",", maxColumns-1)
	mustRead(t, "widest.csv", "host"+widest+"\na"+widest)
}

func TestCellLimit(t *testing.T) {
	inv, err := New(Defaults{}, resolveTestPlatform)
	if err != nil {
		t.Fatal(err)
	}
	inv.cells = maxCells - 3
	err = inv.Read(files.Text{Name: "f.csv", Text: "host,site,rack\na\nb\nc\n"})
	if want := "f.csv:3: " + errTooManyCells.Error(); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
