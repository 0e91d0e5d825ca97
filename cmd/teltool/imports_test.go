package main

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// TestImportsRunOneWay holds the packages to the layers of docs/architecture.md.
func TestImportsRunOneWay(t *testing.T) {
	t.Parallel()
	const module = "github.com/teltool/teltool/"
	imports := map[string][]string{}
	for line := range strings.Lines(peertest.Output(t, exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"..."))) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) {
				imports[path.Base(paths[0])] = append(imports[path.Base(paths[0])], path.Base(imported))
			}
		}
	}
	for _, layers := range [][]string{
		{"teltool", "runner", "lua", "link", "driver", "expect"},
		{"link", "client", "server", "engine"},
		{"link", "transport"},
	} {
		// Go allows no cycle, so where each imports the next, none can import an earlier one.
		for i, below := range layers[1:] {
			if !slices.Contains(imports[layers[i]], below) {
				t.Errorf("%s is not above %s", layers[i], below)
			}
		}
	}
	for name, strangers := range map[string][]string{
		"engine":  {"expect", "transport", "lua51"},
		"expect":  {"engine", "transport", "lua51"},
		"server":  {"expect", "transport", "lua51"},
		"teltool": {"peertest"},
	} {
		for _, stranger := range strangers {
			if slices.Contains(imports[name], stranger) {
				t.Errorf("%s imports %s", name, stranger)
			}
		}
	}
}
