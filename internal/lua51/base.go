package lua51

import (
	"io"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func standardGlobals() []Global {
	next, step := NewFunction("next", baseNext), NewFunction("ipairs", ipairsStep)
	return []Global{
		{"_G", func(L *lua.LState) lua.LValue { return L.G.Global }},
		{"_VERSION", func(*lua.LState) lua.LValue { return lua.LString("Lua 5.1") }},
		{"next", func(*lua.LState) lua.LValue { return next }},
		GlobalFunc("pairs", func(L *lua.LState) int { return Return(L, next, CheckTable(L, 1), lua.LNil) }),
		GlobalFunc("ipairs", func(L *lua.LState) int { return Return(L, step, CheckTable(L, 1), lua.LNumber(0)) }),
		GlobalFunc("assert", baseAssert),
		GlobalFunc("error", baseError),
		GlobalFunc("pcall", basePcall),
		GlobalFunc("xpcall", baseXpcall),
		GlobalFunc("print", basePrint),
		GlobalFunc("select", baseSelect),
		GlobalFunc("unpack", baseUnpack),
		GlobalFunc("tonumber", baseTonumber),
		GlobalFunc("tostring", func(L *lua.LState) int { return Return(L, lua.LString(ToString(L, checkAny(L, 1)))) }),
		GlobalFunc("type", func(L *lua.LState) int { return Return(L, lua.LString(checkAny(L, 1).Type().String())) }),
		GlobalFunc("rawequal", func(L *lua.LState) int { return Return(L, lua.LBool(checkAny(L, 1) == checkAny(L, 2))) }),
		GlobalFunc("rawget", func(L *lua.LState) int { return Return(L, CheckTable(L, 1).RawGet(checkAny(L, 2))) }),
		GlobalFunc("rawset", baseRawset),
		GlobalFunc("getmetatable", baseGetmetatable),
		GlobalFunc("setmetatable", baseSetmetatable),
		GlobalFunc("collectgarbage", baseCollectgarbage),
		GlobalFunc("getfenv", baseGetfenv),
		GlobalFunc("setfenv", baseSetfenv),
		GlobalFunc("load", baseLoad),
		GlobalFunc("loadstring", baseLoadstring),
		GlobalFunc("loadfile", baseLoadfile),
		GlobalFunc("dofile", baseDofile),
		GlobalFunc("require", baseRequire),
		GlobalFunc("module", baseModule),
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

// ToString converts any value as the function tostring does.
func ToString(L *lua.LState, value lua.LValue) string {
	if s, ok := AsString(value); ok {
		return s
	}
	convert := L.GetMetaField(value, "__tostring")
	if convert == lua.LNil {
		return value.String()
	}
	s, ok := AsString(Call(L, convert, value))
	if !ok {
		raisef(L, "'__tostring' must return a string")
	}
	return s
}

func baseAssert(L *lua.LState) int {
	if lua.LVAsBool(checkAny(L, 1)) {
		return L.GetTop()
	}
	if L.Get(2) == lua.LNil {
		raisef(L, "assertion failed!")
	}
	if message, ok := AsString(L.Get(2)); ok {
		raisef(L, "%s", message)
	}
	throw(L, L.Get(2))
	return 0
}

func baseError(L *lua.LState) int {
	value, level := L.Get(1), Opt(L, 2, CheckInt, 1)
	if message, ok := AsString(value); ok && level > 0 {
		blamed, _ := frameAt(L, level)
		value = lua.LString(blamed.position() + message)
	}
	throw(L, value)
	return 0
}

func basePcall(L *lua.LState) int {
	checkAny(L, 1)
	return protectedCall(L, valuesFrom(L, 1), nil)
}

func baseXpcall(L *lua.LState) int {
	handler := checkAny(L, 2)
	call := append([]lua.LValue{L.Get(1)}, valuesFrom(L, 3)...)
	return protectedCall(L, call, func(failed *lua.LState, err *Error) {
		if failed.Context().Err() != nil {
			return
		}
		handle := func(L *lua.LState) { err.Value = Call(L, handler, err.Value) }
		if nested(failed).run(handle, nil) != nil {
			err.Value = lua.LString("error in error handling")
		}
	})
}

// protectedCall calls call[0] with the rest as arguments, and returns as pcall does.
func protectedCall(L *lua.LState, call []lua.LValue, handle func(*lua.LState, *Error)) int {
	if call[0].Type() != lua.LTFunction && L.GetMetaField(call[0], "__call") == lua.LNil {
		return Return(L, lua.LFalse, lua.LString("attempt to call a "+call[0].Type().String()+" value"))
	}
	var results []lua.LValue
	err := protect(L, func(L *lua.LState) {
		L.Call(Return(L, call...)-1, lua.MultRet)
		results = valuesFrom(L, 1)
	}, handle)
	if err != nil {
		return Return(L, lua.LFalse, err.Value)
	}
	return Return(L, lua.LTrue) + Return(L, results...)
}

func basePrint(L *lua.LState) int {
	texts := make([]string, L.GetTop())
	for i := range texts {
		texts[i] = ToString(L, L.Get(i+1))
	}
	if _, err := io.WriteString(vmOf(L).host.Stdout, strings.Join(texts, "\t")+"\n"); err != nil {
		Raise(L, err)
	}
	return 0
}

func baseSelect(L *lua.LState) int {
	count := L.GetTop() - 1
	if L.Get(1) == lua.LString("#") {
		return Return(L, lua.LNumber(count))
	}
	n := CheckInt(L, 1)
	if n < 0 {
		n += count + 1
	}
	if n < 1 {
		ArgError(L, 1, "index out of range")
	}
	return max(0, count-n+1)
}

func ipairsStep(L *lua.LState) int {
	i := CheckInt(L, 2) + 1
	value := item(CheckTable(L, 1), i)
	if value == lua.LNil {
		return 0
	}
	return Return(L, lua.LNumber(i), value)
}

func baseTonumber(L *lua.LState) int {
	base := Opt(L, 2, CheckInt, 10)
	if base == 10 {
		if x, ok := AsNumber(checkAny(L, 1)); ok {
			return Return(L, lua.LNumber(x))
		}
		return Return(L, lua.LNil)
	}
	digits := strings.ToLower(strings.Trim(CheckString(L, 1), whitespace))
	if base < 2 || base > 36 {
		ArgError(L, 2, "base out of range")
	}
	digits, negative := strings.CutPrefix(digits, "-")
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	n, err := strconv.ParseUint(strings.TrimPrefix(digits, "+"), base, 64)
	switch {
	case err != nil:
		return Return(L, lua.LNil)
	case negative:
		return Return(L, -lua.LNumber(n))
	}
	return Return(L, lua.LNumber(n))
}

func baseRawset(L *lua.LState) int {
	L.RawSet(CheckTable(L, 1), checkAny(L, 2), checkAny(L, 3))
	return Return(L, L.Get(1))
}

func baseGetmetatable(L *lua.LState) int {
	return Return(L, L.GetMetatable(checkAny(L, 1)))
}

func baseSetmetatable(L *lua.LState) int {
	table, meta := CheckTable(L, 1), checkAny(L, 2)
	if meta != lua.LNil && meta.Type() != lua.LTTable {
		TypeError(L, 2, "nil or table")
	}
	if L.GetMetaField(table, "__metatable") != lua.LNil {
		raisef(L, "cannot change a protected metatable")
	}
	table.Metatable = meta
	return Return(L, table)
}

// baseCollectgarbage does nothing: the collector is Go's, and serves every VM.
func baseCollectgarbage(L *lua.LState) int {
	if Opt(L, 1, CheckString, "collect") == "step" {
		return Return(L, lua.LTrue)
	}
	return Return(L, lua.LNumber(0))
}
