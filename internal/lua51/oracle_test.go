package lua51

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/peertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const prelude = "testdata/prelude.lua"

// execute runs chunks in one VM, and returns what they printed.
func execute(ctx context.Context, chunks ...*Chunk) (string, error) {
	var out strings.Builder
	vm := New(ctx, Host{Stdin: strings.NewReader(""), Stdout: &out, Stderr: &out, LookupEnv: os.LookupEnv, Globals: NewGlobals()})
	err := vm.Do(vm.Context(), func(L *lua.LState) {
		for _, chunk := range chunks {
			Call(L, chunk.Load(L))
		}
	})
	if closeErr := vm.Close(); err == nil {
		err = closeErr
	}
	return out.String(), err
}

func mustCompile(t testing.TB, source string) *Chunk {
	t.Helper()
	chunk, err := Compile("t.lua", []byte(source))
	peertest.Check(t, err)
	return chunk
}

// compareWithOracle checks that a file prints what it does in the reference Lua.
func compareWithOracle(t *testing.T, path string) {
	t.Helper()
	var complaint bytes.Buffer
	oracle := exec.Command(peertest.Need(t, "lua5.1", "lua5.1"), "-e", "dofile('"+prelude+"')", path)
	oracle.Stderr = &complaint
	want, err := oracle.Output()
	if err != nil || len(want) == 0 {
		t.Fatalf("lua5.1: %v: %s", err, &complaint)
	}
	first, err := CompileFile(prelude)
	peertest.Check(t, err)
	second, err := CompileFile(path)
	peertest.Check(t, err)
	got, err := execute(t.Context(), first, second)
	if diff := udiff.Unified("lua5.1", "ours", string(want), got); diff != "" || err != nil {
		t.Errorf("error: %v\n%.6000s", err, diff)
	}
}

func compareSourceWithOracle(t *testing.T, source string) {
	t.Helper()
	dir := peertest.Dir(t) // lua5.1 shortens a long path in its messages
	path := filepath.Join(dir, "made.lua")
	peertest.Check(t, os.WriteFile(path, []byte(source), 0o600))
	compareWithOracle(t, path)
}

func TestCorpus(t *testing.T) {
	paths, err := filepath.Glob("testdata/corpus/*.lua")
	if len(paths) == 0 {
		t.Fatalf("no corpus: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { compareWithOracle(t, path) })
	}
}
