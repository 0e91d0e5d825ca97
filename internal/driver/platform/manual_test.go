package platform

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/scripts"
)

const partField = "config.parts[]."

// manualFields returns the example value of each field in the manual.
func manualFields(t *testing.T) map[string]string {
	page, err := os.ReadFile("../../../docs/reference/platform-files.md")
	peertest.Check(t, err)
	examples := map[string]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([^`]+)` \\| `([^`]+)` \\|").FindAllStringSubmatch(string(page), -1) {
		examples[row[1]] = strings.ReplaceAll(row[2], `\|`, "|")
	}
	return examples
}

func TestManualExamplesMakeAPlatform(t *testing.T) {
	t.Parallel()
	examples := manualFields(t)
	delete(examples, "save.automatic") // It excludes save.command.
	file := "local p, part = {}, {}\n"
	for name, value := range examples {
		if key, ok := strings.CutPrefix(name, partField); ok {
			file += "part." + key + " = " + value + "\n"
			continue
		}
		if table, _, ok := strings.Cut(name, "."); ok {
			file += "p." + table + " = p." + table + " or {}\n"
		}
		file += "p." + name + " = " + value + "\n"
	}
	path := filepath.Join(t.TempDir(), "manual.lua")
	peertest.Check(t, os.WriteFile(path, []byte(file+"table.insert(p.config.parts, part)\nreturn p\n"), 0o600))
	definition, err := newCatalog(t.TempDir()).load(path)
	peertest.Check(t, err)
	if definition.Description != "Acme switches" || len(definition.Config.Parts) != 2 {
		t.Errorf("the examples were not read: %q, with %d parts", definition.Description, len(definition.Config.Parts))
	}
}

func TestManualHasAnExampleOfEachField(t *testing.T) {
	t.Parallel()
	shown := []string{"tree", "rollout", "within", "find", "secret"} // These are described outside the tables.
	for name := range manualFields(t) {
		shown = append(shown, strings.Split(name, ".")...)
	}
	types, err := scripts.FS.ReadFile("types/platform.lua")
	peertest.Check(t, err)
	for _, name := range regexp.MustCompile(`@field (\w+)|[{,] (\w+): [\w[\]]+\?`).FindAllStringSubmatch(string(types), -1) {
		if !slices.Contains(shown, name[1]+name[2]) {
			t.Errorf("platform-files.md has no example of %s", name[1]+name[2])
		}
	}
}
