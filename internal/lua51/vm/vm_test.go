package vm_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/memory"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/peertest/luatest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestCorpus(t *testing.T) { luatest.CompareCorpus(t) }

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
		_, err := luatest.Execute(t.Context(), luatest.MustCompile(t, source))
		if fault.KindOf(err) != fault.Limit || !strings.HasPrefix(err.Error(), "t.lua:1: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: got %v (%s), want the limit %q", source, err, fault.KindOf(err), want)
		}
	}
}

func TestFillingMemoryStopsThatVM(t *testing.T) {
	for _, source := range []string{
		`local t = {}; pcall(function() for i = 1, 2^17 do t[i] = ("x"):rep(4096) end end)`,
		`local t = {}; for i = 1, 64 do t[i] = ("x"):rep(2^24) end`,
		`local _ = ("x"):rep(2^27)`,
	} {
		runtime.GC()
		budget := memory.NewBudget(64 << 20)
		newVM := func() *vm.VM {
			ctx, account := budget.Open(t.Context())
			t.Cleanup(account.Close)
			return vm.New(ctx, vm.Host{Globals: stdlib.Globals()})
		}
		busy, idle := newVM(), newVM()
		err := luatest.Run(busy, luatest.MustCompile(t, source))
		if fault.KindOf(err) != fault.Limit || !strings.Contains(err.Error(), "memory") {
			t.Errorf("%s: got %v", source, err)
		}
		peertest.Check(t, errors.Join(luatest.Run(idle, luatest.MustCompile(t, "")), busy.Close(), idle.Close()))
		budget.Close()
	}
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
		ready := vm.GlobalFunc("ready", func(L *lua.LState) int { go vm.Of(L).Stop(); return 0 })
		err := luatest.Run(luatest.NewVM(t, vm.Host{Stdin: stdin}, ready), luatest.MustCompile(t, source))
		if fault.KindOf(err) != fault.Cancelled || err.Error() != "t.lua:1: cancelled" {
			t.Errorf("%s: got %v", source, err)
		}
		peertest.Check(t, typing.Close())
	}
}

func TestExitCannotBeCaught(t *testing.T) {
	var out strings.Builder
	machine := luatest.NewVM(t, vm.Host{Stdout: &out})
	err := luatest.Run(machine, luatest.MustCompile(t, `pcall(coroutine.wrap(function() io.write("a"); pcall(os.exit, 3); io.write("b") end)); io.write("c")`))
	if err == nil || out.String() != "a" || !errors.Is(context.Cause(machine.Context()), vm.Exit(3)) {
		t.Errorf("got %v, %q and %v", err, out.String(), context.Cause(machine.Context()))
	}
}

func TestVMsShareNothing(t *testing.T) {
	chunk, globals := luatest.MustCompile(t, `
		assert(not seen and not string.seen and not math.seen and not ("").seen and not io.stdout.seen and "1" + 1 == 2)
		seen, string.seen, math.seen, getmetatable(io.stdout).__index.seen = 1, 1, 1, 1
		getmetatable("").__add = print`), stdlib.Globals()
	var group sync.WaitGroup
	for range 20 {
		group.Go(func() {
			machine := vm.New(t.Context(), vm.Host{Globals: globals})
			if err := errors.Join(luatest.Run(machine, chunk), machine.Close()); err != nil {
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
	meet := vm.GlobalFunc("meet", func(L *lua.LState) int {
		waiting.Done()
		_ = vm.Block(L, func(context.Context) error { waiting.Wait(); return nil })
		return 0
	})
	serve := vm.GlobalFunc("serve", func(L *lua.LState) int {
		machine, handler := vm.Of(L), L.Get(1)
		for range goroutines {
			done.Go(func() { _ = machine.Do(machine.Context(), func(L *lua.LState) { vm.Call(L, handler) }) })
		}
		_ = vm.Block(L, func(context.Context) error { done.Wait(); return nil })
		return 0
	})
	peertest.Check(t, luatest.Run(luatest.NewVM(t, vm.Host{}, meet, serve), luatest.MustCompile(t, `
		local n = 0
		serve(function()
			pcall(function() n = n + 1; meet(); n = n + 1; error("caught") end)
			n = n + 1
			error("not caught")
		end)
		assert(n == 600, n)`)))
}

func TestAHighIndexTakesNoLargeArray(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := luatest.Execute(t.Context(), luatest.MustCompile(t, `local t = {}; t[50331648] = true; assert(next(t) == 50331648)`))
	peertest.Check(t, err)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 16<<20 {
		t.Errorf("allocated %d MiB", used>>20)
	}
}

// arrayLimitAtStart is read after package vm is initialized, and before any test runs.
var arrayLimitAtStart = lua.MaxArrayIndex

func TestImportingChangesNoSettingOfGopherLua(t *testing.T) {
	luatest.NewVM(t, vm.Host{})
	if arrayLimitAtStart <= lua.MaxArrayIndex {
		t.Errorf("MaxArrayIndex was %d at the start, and is %d with a VM", arrayLimitAtStart, lua.MaxArrayIndex)
	}
}
