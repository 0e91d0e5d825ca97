package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

var updateTable = flag.Bool("update-table", false, "write the table in docs/reference/platforms.md")

func TestManualListsEveryPlatform(t *testing.T) {
	t.Parallel()
	const path, heading = "../../docs/reference/platforms.md", "| Platform | Devices | Also called | Evidence | Jobs |\n|---|---|---|---|---|\n"
	all, err := platform.All()
	peertest.Check(t, err)
	var want strings.Builder
	for _, d := range all {
		if d.File == "" {
			fmt.Fprintf(&want, "| `%s` | %s | %s | %s | %s |\n", d.Name, d.Description, strings.Join(d.Aliases, ", "), d.Evidence, jobsOf(d))
		}
	}
	page, err := os.ReadFile(path)
	peertest.Check(t, err)
	before, table, _ := strings.Cut(string(page), heading) // The table ends the page.
	switch {
	case *updateTable:
		peertest.Check(t, os.WriteFile(path, []byte(before+heading+want.String()), 0o644))
	case table != want.String():
		t.Error("the table is out of date; run go test ./cmd/teltool -run ManualListsEveryPlatform -update-table")
	}
}
