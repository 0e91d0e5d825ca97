package lua_test

import (
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

var treeRounds = flag.Int("tree-rounds", 4, "how many pairs of random configurations each simulator is given")

func TestCommandsBetweenRandomConfigurations(t *testing.T) {
	t.Parallel()
	templates, err := filepath.Glob("testdata/trees/*.txt")
	peertest.Check(t, err)
	source, err := os.ReadFile("testdata/trees.lua")
	peertest.Check(t, err)
	var running sync.WaitGroup
	for _, template := range templates {
		name := strings.TrimSuffix(filepath.Base(template), ".txt")
		running.Go(func() {
			t.Run(name, func(t *testing.T) {
				var warnings strings.Builder
				env := lua.Env{Args: []string{name, template, strconv.Itoa(*treeRounds)}, Stderr: &warnings}
				if result, err := runSource(t.Context(), t, string(source), env); err != nil || len(result.Tests) <= *treeRounds {
					t.Errorf("of %d tests: %v\n%s", len(result.Tests), err, &warnings)
				}
			})
		})
	}
	running.Wait()
}
