package stdlib

import (
	"iter"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// A Match is where a Lua pattern or a regular expression matched.
type Match struct {
	Subject string
	Spans   []int // the start and end of the match and of each capture, as regexp gives them
}

// positionCapture is the end of a capture that yields its position: "()".
const positionCapture = -2

// Capture returns capture i, or the whole match for 0. An unmatched capture is empty.
func (m Match) Capture(i int) lua.LValue {
	start, end := m.Spans[2*i], m.Spans[2*i+1]
	switch {
	case end == positionCapture:
		return lua.LNumber(start + 1)
	case start < 0:
		return lua.LString("")
	}
	return lua.LString(m.Subject[start:end])
}

// Captures returns how many captures there are.
func (m Match) Captures() int { return len(m.Spans)/2 - 1 }

// Push pushes the captures, or the whole match if there are none, and returns how many.
func (m Match) Push(L *lua.LState) int {
	for i := min(1, m.Captures()); i <= m.Captures(); i++ {
		L.Push(m.Capture(i))
	}
	return max(1, m.Captures())
}

// Substitute implements a function like string.gsub: it replaces matches in subject
// as argument 3 says, as often as argument 4 allows.
func Substitute(L *lua.LState, subject string, matches iter.Seq[Match]) int {
	replace, maxCount := checkReplacement(L, 3), vm.Opt(L, 4, vm.CheckInt, math.MaxInt)
	out, copied, count := vm.Buffer{L: L}, 0, 0
	if maxCount > 0 {
		for m := range matches {
			out.Add(subject[copied:m.Spans[0]])
			replace(&out, m)
			copied = m.Spans[1]
			if count++; count == maxCount {
				break
			}
		}
	}
	if count == 0 {
		return vm.Return(L, lua.LString(subject), lua.LNumber(0))
	}
	out.Add(subject[copied:])
	return vm.Return(L, out.Value(), lua.LNumber(count))
}

func checkReplacement(L *lua.LState, n int) func(*vm.Buffer, Match) {
	switch with := L.Get(n).(type) {
	case *lua.LTable:
		return func(out *vm.Buffer, m Match) {
			addReplacement(out, m, L.GetTable(with, m.Capture(min(1, m.Captures()))))
		}
	case *lua.LFunction:
		return func(out *vm.Buffer, m Match) {
			L.Push(with)
			L.Call(m.Push(L), 1)
			addReplacement(out, m, L.Get(-1))
			L.Pop(1)
		}
	}
	template, ok := vm.AsString(L.Get(n))
	if !ok {
		vm.ArgError(L, n, "string/function/table expected")
	}
	return func(out *vm.Buffer, m Match) { expand(out, m, template) }
}

func addReplacement(out *vm.Buffer, m Match, value lua.LValue) {
	if lua.LVIsFalse(value) {
		value = m.Capture(0)
	}
	text, ok := vm.AsString(value)
	if !ok {
		vm.Raisef(out.L, "invalid replacement value (a %s)", value.Type())
	}
	out.Add(text)
}

func expand(out *vm.Buffer, m Match, template string) {
	for {
		plain, rest, found := strings.Cut(template, "%")
		out.Add(plain)
		switch {
		case !found:
			return
		case rest == "":
			vm.Raisef(out.L, "invalid use of '%%' in replacement string")
		case !isDigit(rest[0]):
			out.Add(rest[:1])
		case int(rest[0]-'0') > max(1, m.Captures()):
			vm.Raisef(out.L, "invalid capture index")
		default:
			addReplacement(out, m, m.Capture(min(int(rest[0]-'0'), m.Captures())))
		}
		template = rest[1:]
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
