package lua51

import (
	"cmp"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// debugLibrary only looks: the rest of it could change what VMs share.
func debugLibrary() Global {
	return Library("debug", []Func{{"getinfo", debugGetinfo}, {"traceback", debugTraceback}}, nil)
}

// callee returns the name by which f is calling a function.
func (f frame) callee() (operandName, bool) {
	if !f.isLua() {
		return operandName{}, false
	}
	return f.nameOf(f.operands()[0])
}

func debugGetinfo(L *lua.LState) int {
	info, line := NewTable(0, 10), -1
	fn, isFunction := L.Get(1).(*lua.LFunction)
	if !isFunction {
		f, ok := frameAt(L, CheckInt(L, 1))
		if !ok {
			return Return(L, lua.LNil)
		}
		if fn = f.fn; f.isLua() {
			line = f.line()
		}
		caller, _ := frameAt(L, CheckInt(L, 1)+1)
		if n, ok := caller.callee(); ok {
			info.RawSetString("name", lua.LString(n.name))
			info.RawSetString("namewhat", lua.LString(n.kind))
		}
	}
	what, mark, source, first, last := "C", "=", "[C]", -1, -1
	switch {
	case fn == nil:
		what, source = "tail", "(tail call)"
	case !fn.IsG:
		what, mark, source, first, last = "Lua", "@", fn.Proto.SourceName, fn.Proto.LineDefined, fn.Proto.LastLineDefined
		if first == 0 {
			what = "main"
		}
	}
	if fn != nil {
		info.RawSetString("func", fn)
	}
	info.RawSetString("what", lua.LString(what))
	info.RawSetString("source", lua.LString(mark+source))
	info.RawSetString("short_src", lua.LString(source))
	info.RawSetString("currentline", lua.LNumber(line))
	info.RawSetString("linedefined", lua.LNumber(first))
	info.RawSetString("lastlinedefined", lua.LNumber(last))
	return Return(L, info)
}

func debugTraceback(L *lua.LState) int {
	const mostLevels = 20
	if L.Get(1).Type() == lua.LTThread { // the stack of another coroutine cannot be seen
		L.Remove(1)
	}
	message, isText := AsString(L.Get(1))
	if !isText && L.Get(1) != lua.LNil {
		return Return(L, L.Get(1)) // as a handler of xpcall, it must pass an error table on
	}
	lines, first := []string{"stack traceback:"}, Opt(L, 2, CheckInt, 1)
	for level := first; ; level++ {
		f, ok := frameAt(L, level)
		if !ok {
			break
		}
		if level == first+mostLevels {
			lines = append(lines, "...")
			break
		}
		caller, _ := frameAt(L, level+1)
		lines = append(lines, cmp.Or(f.position(), "[C]: ")+describeFrame(f, caller))
	}
	if isText {
		message += "\n"
	}
	return Return(L, lua.LString(message+strings.Join(lines, "\n\t")))
}

func describeFrame(f, caller frame) string {
	if n, ok := caller.callee(); ok {
		return fmt.Sprintf("in function '%s'", n.name)
	}
	switch {
	case !f.isLua():
		return "?"
	case f.fn.Proto.LineDefined == 0:
		return "in main chunk"
	}
	return fmt.Sprintf("in function <%s:%d>", f.fn.Proto.SourceName, f.fn.Proto.LineDefined)
}
