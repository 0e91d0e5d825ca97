package stdlib

import (
	"io"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func standardGlobals() []vm.Global {
	next, step := vm.NewFunction("next", baseNext), vm.NewFunction("ipairs", ipairsStep)
	return []vm.Global{
		{Name: "_G", Make: func(L *lua.LState) lua.LValue { return L.G.Global }},
		{Name: "_VERSION", Make: func(*lua.LState) lua.LValue { return lua.LString("Lua 5.1") }},
		{Name: "next", Make: func(*lua.LState) lua.LValue { return next }},
		vm.GlobalFunc("pairs", func(L *lua.LState) int { return vm.Return(L, next, vm.CheckTable(L, 1), lua.LNil) }),
		vm.GlobalFunc("ipairs", func(L *lua.LState) int { return vm.Return(L, step, vm.CheckTable(L, 1), lua.LNumber(0)) }),
		vm.GlobalFunc("assert", baseAssert),
		vm.GlobalFunc("error", baseError),
		vm.GlobalFunc("pcall", basePcall),
		vm.GlobalFunc("xpcall", baseXpcall),
		vm.GlobalFunc("print", basePrint),
		vm.GlobalFunc("select", baseSelect),
		vm.GlobalFunc("unpack", baseUnpack),
		vm.GlobalFunc("tonumber", baseTonumber),
		vm.GlobalFunc("tostring", func(L *lua.LState) int { return vm.Return(L, lua.LString(vm.ToString(L, vm.CheckAny(L, 1)))) }),
		vm.GlobalFunc("type", func(L *lua.LState) int { return vm.Return(L, lua.LString(vm.CheckAny(L, 1).Type().String())) }),
		vm.GlobalFunc("rawequal", func(L *lua.LState) int { return vm.Return(L, lua.LBool(vm.CheckAny(L, 1) == vm.CheckAny(L, 2))) }),
		vm.GlobalFunc("rawget", func(L *lua.LState) int { return vm.Return(L, vm.CheckTable(L, 1).RawGet(vm.CheckAny(L, 2))) }),
		vm.GlobalFunc("rawset", baseRawset),
		vm.GlobalFunc("getmetatable", baseGetmetatable),
		vm.GlobalFunc("setmetatable", baseSetmetatable),
		vm.GlobalFunc("collectgarbage", baseCollectgarbage),
		vm.GlobalFunc("getfenv", baseGetfenv),
		vm.GlobalFunc("setfenv", baseSetfenv),
		vm.GlobalFunc("load", baseLoad),
		vm.GlobalFunc("loadstring", baseLoadstring),
		vm.GlobalFunc("loadfile", baseLoadfile),
		vm.GlobalFunc("dofile", baseDofile),
		vm.GlobalFunc("require", baseRequire),
		vm.GlobalFunc("module", baseModule),
		packageLibrary(),
		coroutineLibrary(),
		stringLibrary(),
		tableLibrary(),
		mathLibrary(),
		osLibrary(),
		ioLibrary(),
		debugLibrary(),
	}
}

func baseAssert(L *lua.LState) int {
	if lua.LVAsBool(vm.CheckAny(L, 1)) {
		return L.GetTop()
	}
	if L.Get(2) == lua.LNil {
		vm.Raisef(L, "assertion failed!")
	}
	if message, ok := vm.AsString(L.Get(2)); ok {
		vm.Raisef(L, "%s", message)
	}
	vm.Throw(L, L.Get(2))
	return 0
}

func baseError(L *lua.LState) int {
	value, level := L.Get(1), vm.Opt(L, 2, vm.CheckInt, 1)
	if message, ok := vm.AsString(value); ok && level > 0 {
		blamed, _ := vm.FrameAt(L, level)
		value = lua.LString(blamed.Position() + message)
	}
	vm.Throw(L, value)
	return 0
}

func basePcall(L *lua.LState) int {
	vm.CheckAny(L, 1)
	return protectedCall(L, vm.ValuesFrom(L, 1), nil)
}

func baseXpcall(L *lua.LState) int {
	handler := vm.CheckAny(L, 2)
	call := append([]lua.LValue{L.Get(1)}, vm.ValuesFrom(L, 3)...)
	return protectedCall(L, call, handler)
}

// protectedCall calls call[0] with the rest as arguments, and returns as pcall does.
// Only xpcall has a handler.
func protectedCall(L *lua.LState, call []lua.LValue, handler lua.LValue) int {
	if call[0].Type() != lua.LTFunction && L.GetMetaField(call[0], "__call") == lua.LNil {
		return vm.Return(L, lua.LFalse, lua.LString("attempt to call a "+call[0].Type().String()+" value"))
	}
	var results []lua.LValue
	body := func(L *lua.LState) {
		L.Call(vm.Return(L, call...)-1, lua.MultRet)
		results = vm.ValuesFrom(L, 1)
	}
	var err *vm.Error
	if handler == nil {
		err = vm.Protect(L, body)
	} else {
		err = vm.ProtectWithHandler(L, body, handler)
	}
	if err != nil {
		return vm.Return(L, lua.LFalse, err.Value)
	}
	return vm.Return(L, lua.LTrue) + vm.Return(L, results...)
}

func basePrint(L *lua.LState) int {
	texts := make([]string, L.GetTop())
	for i := range texts {
		texts[i] = vm.ToString(L, L.Get(i+1))
	}
	if _, err := io.WriteString(vm.Of(L).Host().Stdout, strings.Join(texts, "\t")+"\n"); err != nil {
		vm.Raise(L, err)
	}
	return 0
}

func baseSelect(L *lua.LState) int {
	count := L.GetTop() - 1
	if L.Get(1) == lua.LString("#") {
		return vm.Return(L, lua.LNumber(count))
	}
	n := vm.CheckInt(L, 1)
	if n < 0 {
		n += count + 1
	}
	if n < 1 {
		vm.ArgError(L, 1, "index out of range")
	}
	return max(0, count-n+1)
}

func ipairsStep(L *lua.LState) int {
	i := vm.CheckInt(L, 2) + 1
	value := vm.Item(vm.CheckTable(L, 1), i)
	if value == lua.LNil {
		return 0
	}
	return vm.Return(L, lua.LNumber(i), value)
}

func baseTonumber(L *lua.LState) int {
	base := vm.Opt(L, 2, vm.CheckInt, 10)
	if base == 10 {
		if x, ok := vm.AsNumber(vm.CheckAny(L, 1)); ok {
			return vm.Return(L, lua.LNumber(x))
		}
		return vm.Return(L, lua.LNil)
	}
	digits := strings.ToLower(strings.Trim(vm.CheckString(L, 1), vm.Whitespace))
	if base < 2 || base > 36 {
		vm.ArgError(L, 2, "base out of range")
	}
	digits, negative := strings.CutPrefix(digits, "-")
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	n, err := strconv.ParseUint(strings.TrimPrefix(digits, "+"), base, 64)
	switch {
	case err != nil:
		return vm.Return(L, lua.LNil)
	case negative:
		return vm.Return(L, -lua.LNumber(n))
	}
	return vm.Return(L, lua.LNumber(n))
}

func baseRawset(L *lua.LState) int {
	L.RawSet(vm.CheckTable(L, 1), vm.CheckAny(L, 2), vm.CheckAny(L, 3))
	return vm.Return(L, L.Get(1))
}

func baseGetmetatable(L *lua.LState) int {
	return vm.Return(L, L.GetMetatable(vm.CheckAny(L, 1)))
}

func baseSetmetatable(L *lua.LState) int {
	table, meta := vm.CheckTable(L, 1), vm.CheckAny(L, 2)
	if meta != lua.LNil && meta.Type() != lua.LTTable {
		vm.TypeError(L, 2, "nil or table")
	}
	if L.GetMetaField(table, "__metatable") != lua.LNil {
		vm.Raisef(L, "cannot change a protected metatable")
	}
	table.Metatable = meta
	return vm.Return(L, table)
}

// baseCollectgarbage does nothing: the collector is Go's, and serves every VM.
func baseCollectgarbage(L *lua.LState) int {
	if vm.Opt(L, 1, vm.CheckString, "collect") == "step" {
		return vm.Return(L, lua.LTrue)
	}
	return vm.Return(L, lua.LNumber(0))
}

func baseNext(L *lua.LState) int {
	key, value := vm.Next(vm.CheckTable(L, 1), L.Get(2))
	if key == lua.LNil {
		return vm.Return(L, lua.LNil)
	}
	return vm.Return(L, key, value)
}

func baseUnpack(L *lua.LState) int {
	table := vm.CheckTable(L, 1)
	first, last := vm.Opt(L, 2, vm.CheckInt, 1), vm.Opt(L, 3, vm.CheckInt, vm.Length(table))
	vm.Reserve(L, last-first+1)
	for i := first; i <= last; i++ {
		L.Push(vm.Item(table, i))
	}
	return max(0, last-first+1)
}
