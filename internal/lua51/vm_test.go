package lua51

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"golang.org/x/text/encoding/unicode"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func newVM(t testing.TB, host Host, own ...Global) *VM {
	host.Globals = NewGlobals(own...)
	vm := New(t.Context(), host)
	t.Cleanup(func() { peertest.Check(t, vm.Close()) })
	return vm
}

func (vm *VM) run(chunk *Chunk) error {
	return vm.Do(vm.Context(), func(L *lua.LState) { Call(L, chunk.Load(L)) })
}

// What Lua 5.1 does not have, so that it cannot be the oracle.
func TestExtensions(t *testing.T) {
	for source, want := range map[string]string{
		`for i = 1, 3 do if i == 2 then goto continue end; local x = i; io.write(x) ::continue:: end`:                                              "13",
		`local n = 0; local function inc() n = n + 1 end; goto on; ::on:: inc(); io.write(n)`:                                                      "1",
		`local f, i = {}, 1; ::top:: local x = i; f[i] = function() return x end; i = i + 1; if i < 3 then goto top end; io.write(f[1](), f[2]())`: "12",
		`for i = 1, 2 do for j = 1, 2 do io.write(j); goto out end end ::out::`:                                                                    "1",
		`io.write(coroutine.wrap(function() pcall(function() coroutine.yield("in pcall") end) end)())`:                                             "in pcall",
		`io.write(("%s %s %s"):format(nil, true, "a\0b"), ("a"):rep(3, "-"), math.log(8, 2), table.unpack({ 1 }))`:                                 "nil true a\x00ba-a-a31",
		`io.write(load("return 1")(), select(2, xpcall(tostring, print, 2)))`:                                                                      "12",
		`io.write(select(2, pcall(assert, false, { code = 5 })).code)`:                                                                             "5",
		"\uFEFF#!/usr/bin/env teltool\nio.write(debug.getinfo(1).currentline)":                                                                     "2",
		`local t = {}; for i = 1, 2^20 + 5 do t[#t + 1] = 1 end; table.insert(t, 2); io.write(table.remove(t), #t)`:                                "21048581",
	} {
		if got, err := execute(t.Context(), mustCompile(t, source)); got != want || err != nil {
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
		strings.Repeat(" ", maxSource+1):           "t.lua is larger than the limit of 16 MiB",
		"x =\u00a01":                               `t.lua:1: invalid token near "\xc2"; only ASCII`,
	} {
		if _, err := Compile("t.lua", []byte(source)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", source, err, want)
		}
	}
}

func TestSourceMayBeUTF16(t *testing.T) {
	source, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`assert("ø" == "\195\184")`)
	peertest.Check(t, err)
	_, err = execute(t.Context(), mustCompile(t, source))
	peertest.Check(t, err)
}

func TestLimits(t *testing.T) {
	for source, want := range map[string]string{
		`local function f() return 1 + f() end f()`:                                  "stack overflow",
		`local t = setmetatable({}, { __index = function(t) return t.x end }) t.x()`: "stack overflow",
		`local function f() assert(pcall(f)) end f()`:                                "stack overflow",
		`local function f(...) return f(1, ...) end f(unpack({}, 1, 2^17 - 50))`:     "stack overflow",
		`unpack({}, 1, 1e9)`:     "stack overflow",
		`string.rep("x", 1e10)`:  "string too long",
		`string.rep("xx", 2^62)`: "string too long",
		`local s = ("x"):rep(2^21); return s` + strings.Repeat(" .. s", 128):   "string too long",
		`while true do coroutine.wrap(function() coroutine.yield() end)() end`: "unfinished coroutines",
	} {
		_, err := execute(t.Context(), mustCompile(t, source))
		if fault.KindOf(err) != fault.Limit || !strings.HasPrefix(err.Error(), "t.lua:1: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: got %v (%s), want the limit %q", source, err, fault.KindOf(err), want)
		}
	}
}

func TestFillingMemoryStopsThatVM(t *testing.T) {
	greedy, idle := newVM(t, Host{}), newVM(t, Host{})
	greedy.watch(8 << 20)
	idle.watch(8 << 20)
	err := greedy.run(mustCompile(t, `local t = {}; pcall(function() for i = 1, 2^17 do t[i] = ("x"):rep(4096) end end)`))
	if fault.KindOf(err) != fault.Limit || !strings.Contains(err.Error(), "not enough memory") {
		t.Errorf("got %v", err)
	}
	peertest.Check(t, idle.run(mustCompile(t, "")))
}

func TestInterruption(t *testing.T) {
	for _, source := range []string{
		`ready() while true do end`,
		`ready() while true do pcall(function() while true do end end) end`,
		`ready() while true do xpcall(error, function() while true do end end) end`,
		`ready() while true do coroutine.resume(coroutine.create(function() ::a:: goto a end)) end`,
		`local function f() return f() end ready() f()`,
		`string.find(("a"):rep(200), ("a*"):rep(30) .. "b", ready())`,
		`string.gsub(("("):rep(1e7), "%b()", "", ready())`,
		`table.insert({}, -1e15, (ready()))`,
		`io.read(ready())`,
		`os.execute("exec sleep 600", ready())`,
		`io.popen("exec sleep 600"):read(ready())`,
	} {
		stdin, typing := io.Pipe()
		ready := GlobalFunc("ready", func(L *lua.LState) int { go vmOf(L).Stop(); return 0 })
		err := newVM(t, Host{Stdin: stdin}, ready).run(mustCompile(t, source))
		if fault.KindOf(err) != fault.Cancelled || err.Error() != "t.lua:1: cancelled" {
			t.Errorf("%s: got %v", source, err)
		}
		peertest.Check(t, typing.Close())
	}
}

func TestExitCannotBeCaught(t *testing.T) {
	var out strings.Builder
	vm := newVM(t, Host{Stdout: &out})
	err := vm.run(mustCompile(t, `pcall(coroutine.wrap(function() io.write("a"); pcall(os.exit, 3); io.write("b") end)); io.write("c")`))
	if err == nil || out.String() != "a" || !errors.Is(context.Cause(vm.Context()), Exit(3)) {
		t.Errorf("got %v, %q and %v", err, out.String(), context.Cause(vm.Context()))
	}
}

func TestACommandGetsAllItsInput(t *testing.T) {
	if got, err := execute(t.Context(), mustCompile(t, `io.popen("sort", "w"):write("b\na\n")`)); got != "a\nb\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestVMsShareNothing(t *testing.T) {
	chunk, globals := mustCompile(t, `
		assert(not seen and not string.seen and not math.seen and not ("").seen and not io.stdout.seen and "1" + 1 == 2)
		seen, string.seen, math.seen, getmetatable(io.stdout).__index.seen = 1, 1, 1, 1
		getmetatable("").__add = print`), NewGlobals()
	var group sync.WaitGroup
	for range 20 {
		group.Go(func() {
			vm := New(t.Context(), Host{Globals: globals})
			if err := errors.Join(vm.run(chunk), vm.Close()); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestClosuresFromManyGoroutines(t *testing.T) {
	const goroutines = 200
	var waiting, done sync.WaitGroup
	waiting.Add(goroutines)
	meet := GlobalFunc("meet", func(L *lua.LState) int {
		waiting.Done()
		_ = Block(L, func(context.Context) error { waiting.Wait(); return nil })
		return 0
	})
	serve := GlobalFunc("serve", func(L *lua.LState) int {
		vm, handler := vmOf(L), L.Get(1)
		for range goroutines {
			done.Go(func() { _ = vm.Do(vm.Context(), func(L *lua.LState) { Call(L, handler) }) })
		}
		_ = Block(L, func(context.Context) error { done.Wait(); return nil })
		return 0
	})
	peertest.Check(t, newVM(t, Host{}, meet, serve).run(mustCompile(t, `
		local n = 0
		serve(function()
			pcall(function() n = n + 1; meet(); n = n + 1; error("caught") end)
			n = n + 1
			error("not caught")
		end)
		assert(n == 600, n)`)))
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
	peertest.Check(t, newVM(t, Host{Dir: dir}).run(mustCompile(t, `
		assert(require("a").x == 2 and require("a") == require("a") and loads == 1)
		assert(require("lib.b") == "lib.b" and require("./lib/b") == "./lib/b" and require("lib") == true)
		assert(require("math").pi and require("./math") == 1)
		for name, want in pairs({ loop = "requires itself", broken = "broken.lua:2:", absent = "absent.lua" }) do
			local _, got = pcall(require, name)
			assert(got:find(want, 1, true), got)
		end`)))
}
