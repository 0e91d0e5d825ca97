package compiler_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"
	"golang.org/x/text/encoding/unicode"

	"github.com/teltool/teltool/internal/lua51/compiler"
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
		`for i = 1, 3 do if i == 2 then goto continue end; local x = i; io.write(x) ::continue:: end`:                                              "13",
		`local n = 0; local function inc() n = n + 1 end; goto on; ::on:: inc(); io.write(n)`:                                                      "1",
		`local f, i = {}, 1; ::top:: local x = i; f[i] = function() return x end; i = i + 1; if i < 3 then goto top end; io.write(f[1](), f[2]())`: "12",
		`for i = 1, 2 do for j = 1, 2 do io.write(j); goto out end end ::out::`:                                                                    "1",
		"\uFEFF#!/usr/bin/env teltool\nio.write(debug.getinfo(1).currentline)":                                                                     "2",
	} {
		if got, err := luatest.Execute(t.Context(), luatest.MustCompile(t, source)); got != want || err != nil {
			t.Errorf("%s\ngot %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for source, want := range map[string]string{
		"x = 1\ny = = 2":       `t.lua:2: syntax error near "="`,
		"if x then\n  y = 1\n": `t.lua:2: syntax error at the end of the file; the "if" on line 1 is not closed`,
		"x = 1 != 2":           `t.lua:1: invalid token near "!"; Lua writes "~="`,
		`x = [[\377]], "\\377\255" -- \377` + "\n" + `y = "\375"`: `t.lua:2: the escape \375 is too large`,
		"\nx = 'open\ny = 1":                       `t.lua:2: unterminated string near "open"`,
		"\nx = 1e+":                                "t.lua:2: malformed number",
		"\n\nbreak":                                "t.lua:3: no loop to break",
		"\ngoto nowhere\nx = 1":                    "t.lua:2: no visible label 'nowhere'",
		"goto a; local x; ::a:: print(x)":          "t.lua:1: goto a jumps into the scope of local 'x'",
		"::a::\n::a::":                             "t.lua:2: label 'a' already defined on line 1",
		strings.Repeat("local x ", 300):            "t.lua:1: too many local variables",
		"x = " + strings.Repeat("not ", 1e5) + "x": "t.lua:1: chunk has too many syntax levels",
		"x = " + strings.Repeat("(", 1e5):          "t.lua:1: chunk has too many syntax levels",
		strings.Repeat(" ", 16<<20+1):              "t.lua is larger than the limit of 16 MiB",
		"x =\u00a01":                               `t.lua:1: invalid token near "\xc2"; only ASCII`,
	} {
		if _, err := compiler.Compile("t.lua", []byte(source)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", source, err, want)
		}
	}
}

func TestSourceMayBeUTF16(t *testing.T) {
	source, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`assert("ø" == "\195\184")`)
	peertest.Check(t, err)
	_, err = luatest.Execute(t.Context(), luatest.MustCompile(t, source))
	peertest.Check(t, err)
}

func TestRandomPrograms(t *testing.T) {
	luatest.Grammar{
		"var":  {"a", "b", "c", "p", "up", "G", "t.x", "t[1]"},
		"atom": {"1", "2", "0.5", "nil", "true", "false", "'s'", "a", "b", "c", "p", "up", "G", "t.x", "(...)"},
		"op":   {"and", "or", "and", "or", "==", "~="},
		"num":  {"n(«e»)", "3", "«num» + «num»", "(«num» - «num»)", "«num» * 2 + 1", "#s(«e»)", "#{ 1, «num» }"},
		"e": {
			"«atom»", "«atom»", "«e» «op» «e»", "(«e» «op» «e»)", "not «e»", "(«num» < «num»)", "(«num» >= «num»)", "(«num»)",
			"id(«list»)", "(id(«list»))", "o:m(«list»)", "(s(«e») .. s(«e») .. «num»)", "select('#', «list»)",
			"({ «list» })[2]", "({ «e», k = «e» }).k", "(function(...) return «list» end)(«list»)",
		},
		"list": {"«e»", "«e», «e»", "«e», ...", "«e», id(«e», «e»)"},
		"stmt": {
			"«var» = «e»", "«var» = «e»", "a, b = «list»", "c, t.x, up = «list»", "G, p, t[1] = «list»", "local a = «e»", "local b, c = «list»",
			"if «e» then «block» end", "if «e» then «block» elseif «e» then «block» else «block» end", "do «block» end",
			"for i = 1, 2 do local c = i; «block» if «e» then «block» break end «block» end",
			"for _, b in ipairs({ 4, 5 }) do «block» end", "while «e» do «block» break end",
			"do local i = 0; repeat i = i + 1; «block» until i > 1 or «e» end",
			"kept[#kept + 1] = function(...) «var» = «e»; return a, b, c end", "pcall(function(...) «block» error() end, «list»)",
			"if «e» then return «list» end", "show(«list»)",
		},
		"block": {"«stmt»;", "«stmt»; «stmt»;"},
	}.Compare(t, 600, 6, strings.Join(strings.Fields(`
		local up, t, kept, o = 0, {}, {}, {}; G = nil;
		local function id(...) return ... end; local function s(x) return tostring(x) end;
		local function n(x) return x and 1 or 7 end; function o:m(x, y) return y, x end;
		local function main(p, ...) local a, b, c = 1, false; «block» «block» «block» return a, b, c, p end;
		show(main(6, 7, 8)); for _, f in ipairs(kept) do show(f()) end; return up, G, t.x, t[1]`), " "))
}

func FuzzProgram(f *testing.F) {
	paths, _ := filepath.Glob("../*/testdata/corpus/*.lua")
	for _, path := range paths {
		source, err := os.ReadFile(path)
		peertest.Check(f, err)
		for line := range strings.Lines(string(source)) {
			if strings.HasPrefix(line, "local") {
				f.Add(line)
			}
		}
	}
	globals := stdlib.Globals()
	// Nothing that reaches files or programs.
	harmless := strings.Fields("string table math coroutine pcall xpcall error select unpack next pairs ipairs setmetatable tostring")
	f.Fuzz(func(t *testing.T, source string) {
		if chunk, err := compiler.Compile("t.lua", []byte(source)); err == nil {
			luatest.FailOnPanic(t, globals, func(L *lua.LState) {
				main := chunk.Load(L)
				main.Env = vm.NewTable(0, len(harmless))
				for _, name := range harmless {
					main.Env.RawSetString(name, vm.Of(L).Define(L, name))
				}
				vm.Call(L, main)
			})
		} else if !strings.HasPrefix(err.Error(), "t.lua:") {
			t.Fatalf("no place in %q", err)
		}
	})
}

func BenchmarkCompile(b *testing.B) {
	source, err := os.ReadFile("../vm/testdata/corpus/metatables.lua")
	peertest.Check(b, err)
	b.ReportAllocs()
	for b.Loop() {
		luatest.MustCompile(b, string(source))
	}
}
