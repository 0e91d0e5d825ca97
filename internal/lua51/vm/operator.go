package vm

import (
	"math"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// OperatorSet holds what compiled code calls in place of the instructions that
// the interpreter gets wrong.
type OperatorSet struct{ Concat, Length, ForBounds *lua.LFunction }

// Operators returns the functions for "..", "#" and the bounds of a numeric for.
func Operators() OperatorSet { return operators() }

var operators = sync.OnceValue(func() OperatorSet {
	return OperatorSet{NewFunction("..", concat), NewFunction("#", length), NewFunction("for", forBounds)}
})

// concat formats numbers as Lua does, and keeps strings within their limit.
func concat(L *lua.LState) int {
	for last := L.GetTop(); last > 1; last = L.GetTop() {
		first := last + 1
		for first > 1 && lua.LVCanConvToString(L.Get(first-1)) {
			first--
		}
		var joined lua.LValue
		if first < last {
			joined = join(L, first, last)
		} else {
			first = last - 1
			joined = concatObjects(L, first, last)
		}
		L.SetTop(first)
		L.Replace(first, joined)
	}
	return 1
}

func join(L *lua.LState, first, last int) lua.LString {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= last; i++ {
		part, _ := AsString(L.Get(i))
		parts, size = append(parts, part), size+len(part)
	}
	AllocateString(L, size)
	return lua.LString(strings.Join(parts, ""))
}

func concatObjects(L *lua.LState, left, right int) lua.LValue {
	for _, n := range [...]int{left, right} {
		if method := L.GetMetaField(L.Get(n), "__concat"); method != lua.LNil {
			return Call(L, method, L.Get(left), L.Get(right))
		}
	}
	if lua.LVCanConvToString(L.Get(left)) {
		left = right
	}
	raiseOperandError(L, "concatenate", left)
	return nil
}

func length(L *lua.LState) int {
	switch value := L.Get(1).(type) {
	case lua.LString:
		return Return(L, lua.LNumber(len(value)))
	case *lua.LTable:
		return Return(L, lua.LNumber(Length(value)))
	}
	raiseOperandError(L, "get length of", 1)
	return 0
}

// forBounds lets a numeric for take strings that hold numbers.
func forBounds(L *lua.LState) int {
	for i, role := range [...]string{"initial value", "limit", "step"} {
		if _, ok := L.Get(i + 1).(lua.LNumber); ok {
			continue
		}
		x, ok := AsNumber(L.Get(i + 1))
		if !ok {
			Raisef(L, "'for' %s must be a number", role)
		}
		L.Replace(i+1, lua.LNumber(x))
	}
	return 3
}

// stringArithmetic returns the metamethods that convert strings to numbers. The
// interpreter would do so by Go's rules, in which "010" is 8.
var stringArithmetic = sync.OnceValue(func() *lua.LTable {
	meta := NewTable(0, 7)
	define := func(event string, apply func(a, b float64) float64) {
		meta.RawSetString(event, NewFunction(event, func(L *lua.LState) int {
			last := L.Get(L.GetTop()) // __unm has one operand
			a, isNumber := AsNumber(L.Get(1))
			if b, ok := AsNumber(last); ok && isNumber {
				return Return(L, lua.LNumber(apply(a, b)))
			}
			if method := L.GetMetaField(last, event); method != lua.LNil && last.Type() != lua.LTString {
				return Return(L, Call(L, method, L.Get(1), last))
			}
			raiseOperandError(L, "perform arithmetic on", 1+bit(isNumber))
			return 0
		}))
	}
	define("__add", func(a, b float64) float64 { return a + b })
	define("__sub", func(a, b float64) float64 { return a - b })
	define("__mul", func(a, b float64) float64 { return a * b })
	define("__div", func(a, b float64) float64 { return a / b })
	define("__mod", func(a, b float64) float64 { return a - math.Floor(a/b)*b })
	define("__pow", math.Pow)
	define("__unm", func(a, _ float64) float64 { return -a })
	return meta
})

// NewStringMetatable returns a metatable by which strings find their methods in index.
func NewStringMetatable(index lua.LValue) *lua.LTable {
	meta := NewTable(0, 8)
	for event, method := range Pairs(stringArithmetic()) {
		meta.RawSet(event, method)
	}
	meta.RawSetString("__index", index)
	return meta
}

// initialStringMetatable is shared by all VMs, until each loads its own string library.
var initialStringMetatable = sync.OnceValue(func() *lua.LTable {
	return NewStringMetatable(NewFunction("__index", func(L *lua.LState) int {
		return Return(L, L.GetTable(Of(L).Define(L, "string"), L.Get(2)))
	}))
})
