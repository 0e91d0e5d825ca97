package stdlib_test

import (
	"os"
	"path/filepath"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/peertest/luatest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestCorpus(t *testing.T) { luatest.CompareCorpus(t) }

// What Lua 5.1 does not have, so that it cannot be the oracle.
func TestExtensions(t *testing.T) {
	for source, want := range map[string]string{
		`io.write(coroutine.wrap(function() pcall(function() coroutine.yield("in pcall") end) end)())`:              "in pcall",
		`io.write(("%s %s %s"):format(nil, true, "a\0b"), ("a"):rep(3, "-"), math.log(8, 2), table.unpack({ 1 }))`:  "nil true a\x00ba-a-a31",
		`io.write(load("return 1")(), select(2, xpcall(tostring, print, 2)))`:                                       "12",
		`io.write(select(2, pcall(assert, false, { code = 5 })).code)`:                                              "5",
		`local t = {}; for i = 1, 2^20 + 5 do t[#t + 1] = 1 end; table.insert(t, 2); io.write(table.remove(t), #t)`: "21048581",
	} {
		if got, err := luatest.Execute(t.Context(), luatest.MustCompile(t, source)); got != want || err != nil {
			t.Errorf("%s\ngot %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestACommandGetsAllItsInput(t *testing.T) {
	peertest.Need(t, "coreutils", "sort")
	if got, err := luatest.Execute(t.Context(), luatest.MustCompile(t, `io.popen("sort", "w"):write("b\na\n")`)); got != "a\nb\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRequire(t *testing.T) {
	dir := t.TempDir()
	for name, source := range map[string]string{
		"a.lua":        "loads = (loads or 0) + 1; local x, y = 1, 2; x, y = y, x; return { x = x }",
		"lib/b.lua":    "return ...",
		"lib/init.lua": "",
		"math.lua":     "return 1",
		"absent":       "not a folder",
		"loop.lua":     `return require "loop"`,
		"broken.lua":   "\nx = = 1",
	} {
		peertest.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		peertest.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(source), 0o600))
	}
	peertest.Check(t, luatest.Run(luatest.NewVM(t, vm.Host{Dir: dir}), luatest.MustCompile(t, `
		assert(require("a").x == 2 and require("a") == require("a") and loads == 1)
		assert(require("lib.b") == "lib.b" and require("./lib/b") == "./lib/b" and require("lib") == true)
		assert(require("math").pi and require("./math") == 1)
		for name, want in pairs({ loop = "requires itself", broken = "broken.lua:2:", absent = "absent.lua" }) do
			local _, got = pcall(require, name)
			assert(got:find(want, 1, true), got)
		end`)))
}

func TestRandomPatterns(t *testing.T) {
	luatest.Grammar{
		"byte":   {"a", "a", "b", "B", "1", " ", "(", ")", "-", "]", "^", `\200`, `\n`},
		"text":   {"", "«byte»«text»", "«byte»«byte»«text»", "«byte»«byte»«byte»«text»"},
		"member": {"a", "b", "a-b", "%d", "%S", "-", "^", "%]", "%w-", "0-9", `\200`},
		"class":  {"a", "b", ".", "%a", "%W", "%s", "%p", "%u", "%x", "%(", "%-", "[«member»]", "[^«member»«member»]", "[]«member»]"},
		"times":  {"", "", "*", "+", "-", "?"},
		"item":   {"a", "«class»«times»", "«class»«times»", "«class»«times»", "(«items»)", "()", "%b()", "%f[«member»]", "(.)%1", "$", "^"},
		"items":  {"«item»", "«item»«items»"},
		"call":   {"find('«items»')", "match('«items»')", "match('^«items»', 2)", "find('«items»$', -3)", "gsub('«items»', '<%0%1>')"},
	}.Compare(t, 4000, 6, "('«text»'):«call»")
}

func TestRandomFormats(t *testing.T) {
	luatest.Grammar{
		"flag":      {"", "", "-", "+", " ", "#", "0"},
		"width":     {"", "1", "8", "20"},
		"precision": {"", "", ".", ".0", ".1", ".3", ".17"},
		"verb":      {"d", "i", "o", "u", "x", "X", "e", "E", "f", "g", "G", "s"},
		"number":    {"0", "1", "-1", "0.5", "2.5", "255", "-42.75", "100000", "999999.4", "1e6", "0.0001", "1.5e-7", "2^53", "1/3"},
	}.Compare(t, 3000, 1, "('%«flag»«flag»«width»«precision»«verb»'):format(«number»)")
}

func fuzzStrings(f *testing.F, source string) {
	chunk, globals := luatest.MustCompile(f, source), stdlib.Globals()
	f.Fuzz(func(t *testing.T, a, b string, x float64) {
		luatest.FailOnPanic(t, globals, func(L *lua.LState) { vm.Call(L, chunk.Load(L), lua.LString(a), lua.LString(b), lua.LNumber(x)) })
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
