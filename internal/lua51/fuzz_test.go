package lua51

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/peertest"
)

// survive fails if Go panics under body, which may itself run for ever.
func survive(t *testing.T, globals *Globals, body func(L *lua.LState)) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	vm := New(ctx, Host{Globals: globals})
	defer vm.Close()
	if err := vm.Do(vm.Context(), body); err != nil && strings.Contains(err.Error(), "internal error") {
		t.Fatal(err)
	}
}

func FuzzProgram(f *testing.F) {
	paths, _ := filepath.Glob("testdata/corpus/*.lua")
	for _, path := range paths {
		source, err := os.ReadFile(path)
		peertest.Check(f, err)
		for line := range strings.Lines(string(source)) {
			if strings.HasPrefix(line, "local") {
				f.Add(line)
			}
		}
	}
	harmless := &Globals{byName: map[string]Global{}} // nothing that reaches files or programs
	for _, name := range strings.Fields("string table math coroutine pcall xpcall error select unpack next pairs ipairs setmetatable tostring") {
		harmless.byName[name] = NewGlobals().byName[name]
	}
	f.Fuzz(func(t *testing.T, source string) {
		if chunk, err := Compile("t.lua", []byte(source)); err == nil {
			survive(t, harmless, func(L *lua.LState) { Call(L, chunk.Load(L)) })
		} else if !strings.HasPrefix(err.Error(), "t.lua:") {
			t.Fatalf("no place in %q", err)
		}
	})
}

func fuzzStrings(f *testing.F, source string) {
	chunk, globals := mustCompile(f, source), NewGlobals()
	f.Fuzz(func(t *testing.T, a, b string, x float64) {
		survive(t, globals, func(L *lua.LState) { Call(L, chunk.Load(L), lua.LString(a), lua.LString(b), lua.LNumber(x)) })
	})
}

func FuzzPattern(f *testing.F) {
	f.Add("key = (a(b))", "^(%w+)%s*=()%s-%b()$", 1.0)
	f.Add("aa-]", "%f[%a](a)%1?[^%d-]*[]]", -2.0)
	fuzzStrings(f, `local s, p, at = ...; s:find(p, at); s:match(p, at); s:gsub(p, s); for _ in s:gmatch(p) do end`)
}

func FuzzFormat(f *testing.F) {
	f.Add("%-5.2s %#08x %+.3g", "text", 1.5)
	f.Add("%q %c %Y-%j %", "0x1p4", -1e300)
	fuzzStrings(f, `local format, s, x = ...; os.date(format, x); tonumber(s); format:format(s, x, x)`)
}
