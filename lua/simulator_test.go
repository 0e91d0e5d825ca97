package lua_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

// runTests runs a file of test calls in testdata, and fails if any handler of its servers did.
func runTests(t *testing.T, path string, args ...string) {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", path))
	peertest.Check(t, err)
	var stderr strings.Builder
	result, err := runSource(t.Context(), t, string(source), lua.Env{Args: args, Stderr: &stderr, Environ: os.Environ})
	if err != nil || len(result.Tests) == 0 || stderr.Len() > 0 {
		t.Errorf("of %d tests: %v\n%s", len(result.Tests), err, &stderr)
	}
}

func TestEachPlatformOnItsSimulator(t *testing.T) {
	t.Parallel()
	all, err := platform.All()
	peertest.Check(t, err)
	var running sync.WaitGroup // They mostly wait, so -parallel's limit would only slow them.
	for _, definition := range all {
		if definition.HasSimulator() && definition.Name != platform.Generic {
			running.Go(func() {
				t.Run(definition.Name, func(t *testing.T) { runTests(t, "platforms.lua", definition.Name) })
			})
		}
	}
	running.Wait()
}

func TestSessions(t *testing.T) { runTests(t, "modules/telnet.lua") }

func TestSpawn(t *testing.T) {
	peertest.Need(t, "dash", "sh")
	runTests(t, "modules/spawn.lua")
}

func TestSimulatorOptions(t *testing.T) { runTests(t, "modules/simulator.lua", t.TempDir()) }

func TestAFailingHandlerEndsOnlyItsConnection(t *testing.T) {
	var stderr strings.Builder
	_, err := runSource(t.Context(), t, `
		local server = telnet.serve(function(s) s:sendline(({ ok = "fine" })[s:readline()]:upper()) end)
		local good, bad = telnet.open(server.host, server.port), telnet.open(server.host, server.port)
		bad:sendline("other")
		bad:expect(telnet.EOF)
		good:sendline("ok")
		good:expect("FINE")`, lua.Env{Stderr: &stderr})
	if err != nil || !strings.Contains(stderr.String(), "t.lua:2: attempt to index") {
		t.Errorf("got %v, and the log %q", err, &stderr)
	}
}
