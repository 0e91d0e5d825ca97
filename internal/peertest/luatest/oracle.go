package luatest

import (
	"bytes"
	_ "embed"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/peertest"
)

//go:embed prelude.lua
var preludeSource []byte

// compareWithOracle checks that a file prints what it does in the reference Lua.
func compareWithOracle(t *testing.T, path string) {
	t.Helper()
	prelude := filepath.Join(peertest.Dir(t), "prelude.lua")
	peertest.Check(t, os.WriteFile(prelude, preludeSource, 0o600))
	var stderr bytes.Buffer
	oracle := exec.Command(peertest.Need(t, "lua5.1", "lua5.1"), "-e", "dofile('"+prelude+"')", path)
	oracle.Stderr = &stderr
	want, err := oracle.Output()
	if err != nil || len(want) == 0 {
		t.Fatalf("lua5.1: %v: %s", err, &stderr)
	}
	first, err := compiler.CompileFile(prelude)
	peertest.Check(t, err)
	second, err := compiler.CompileFile(path)
	peertest.Check(t, err)
	got, err := Execute(t.Context(), first, second)
	if unified := diff.Diff("lua5.1", want, "ours", []byte(got)); len(unified) > 0 || err != nil {
		t.Errorf("error: %v\n%.6000s", err, unified)
	}
}

func compareSourceWithOracle(t *testing.T, source string) {
	t.Helper()
	dir := peertest.Dir(t) // lua5.1 shortens a long path in its messages
	path := filepath.Join(dir, "made.lua")
	peertest.Check(t, os.WriteFile(path, []byte(source), 0o600))
	compareWithOracle(t, path)
}

// CompareCorpus checks that each file in testdata/corpus prints what it does in lua5.1.
func CompareCorpus(t *testing.T) {
	paths, err := filepath.Glob("testdata/corpus/*.lua")
	if len(paths) == 0 {
		t.Fatalf("no corpus: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { compareWithOracle(t, path) })
	}
}
