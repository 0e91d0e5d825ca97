package vm

import (
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// Func is a Go function and its name in Lua.
type Func struct {
	Name string
	Call lua.LGFunction
}

// NewFunction returns a function that errors show as name, such as
// "fs.read" or "session:send". It belongs to no VM, so all may share it.
func NewFunction(name string, call lua.LGFunction) *lua.LFunction {
	label := &lua.Upvalue{}
	label.SetValue(lua.LString(name))
	return &lua.LFunction{IsG: true, GFunction: call, Upvalues: []*lua.Upvalue{label}}
}

// FunctionName returns the name of the Go function that is running.
func FunctionName(L *lua.LState) string { return L.Get(lua.UpvalueIndex(1)).String() }

// NewTable returns an empty table with room for the given numbers of items and named fields.
func NewTable(items, fields int) *lua.LTable {
	return (*lua.LState)(nil).CreateTable(items, fields)
}

// SharedMetatable returns a metatable that scripts cannot reach, so all VMs may share it.
func SharedMetatable(name string, methods ...Func) *lua.LTable {
	meta := NewTable(0, len(methods)+1)
	meta.RawSetString("__metatable", lua.LString(name))
	for _, method := range methods {
		meta.RawSetString(method.Name, NewFunction(name, method.Call))
	}
	return meta
}

// ArgError raises an error about argument n of the running function.
func ArgError(L *lua.LState, n int, format string, args ...any) {
	name, problem := FunctionName(L), fmt.Sprintf(format, args...)
	if strings.Contains(name, ":") {
		n-- // self is not counted
	}
	if n == 0 {
		Raisef(L, "calling '%s' on bad self (%s); write a colon before the method's name", name, problem)
	}
	Raisef(L, "bad argument #%d to '%s' (%s)", n, name, problem)
}

// TypeError raises the error for an argument that is not what was expected.
func TypeError(L *lua.LState, n int, expected string) {
	got := "no value"
	if n <= L.GetTop() {
		got = L.Get(n).Type().String()
	}
	ArgError(L, n, "%s expected, got %s", expected, got)
}

// CheckAny returns argument n, which may be nil but not absent.
func CheckAny(L *lua.LState, n int) lua.LValue {
	if n > L.GetTop() {
		ArgError(L, n, "value expected")
	}
	return L.Get(n)
}

// CheckString returns argument n, a string or a number.
func CheckString(L *lua.LState, n int) string {
	s, ok := AsString(L.Get(n))
	if !ok {
		TypeError(L, n, "string")
	}
	return s
}

// CheckNumber returns argument n, a number or a string that holds one.
func CheckNumber(L *lua.LState, n int) float64 {
	x, ok := AsNumber(L.Get(n))
	if !ok {
		TypeError(L, n, "number")
	}
	return x
}

// CheckInt returns argument n without its fraction, clamped to a range in which sums cannot overflow.
func CheckInt(L *lua.LState, n int) int {
	const bound = math.MaxInt >> 2
	x := CheckNumber(L, n)
	if math.IsNaN(x) {
		return 0
	}
	return int(max(-bound, min(x, bound)))
}

// CheckTable returns argument n, a table.
func CheckTable(L *lua.LState, n int) *lua.LTable {
	table, ok := L.Get(n).(*lua.LTable)
	if !ok {
		TypeError(L, n, "table")
	}
	return table
}

// CheckFunction returns argument n, a function.
func CheckFunction(L *lua.LState, n int) *lua.LFunction {
	fn, ok := L.Get(n).(*lua.LFunction)
	if !ok {
		TypeError(L, n, "function")
	}
	return fn
}

// Opt returns fallback if argument n is nil or absent, and otherwise checks it.
func Opt[T any](L *lua.LState, n int, check func(*lua.LState, int) T, fallback T) T {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return check(L, n)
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
		Raisef(L, "'__tostring' must return a string")
	}
	return s
}
