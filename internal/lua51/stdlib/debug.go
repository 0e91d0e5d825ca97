package stdlib

import (
	"cmp"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// debugLibrary has only functions that read. Lua's others could change what VMs share.
func debugLibrary() vm.Global {
	return vm.Library("debug", []vm.Func{{Name: "getinfo", Call: debugGetinfo}, {Name: "traceback", Call: debugTraceback}}, nil)
}

func debugGetinfo(L *lua.LState) int {
	info, line := vm.NewTable(0, 10), -1
	fn, isFunction := L.Get(1).(*lua.LFunction)
	if !isFunction {
		f, ok := vm.FrameAt(L, vm.CheckInt(L, 1))
		if !ok {
			return vm.Return(L, lua.LNil)
		}
		if fn = f.Fn; f.IsLua() {
			line = f.Line()
		}
		caller, _ := vm.FrameAt(L, vm.CheckInt(L, 1)+1)
		if n, ok := caller.Callee(); ok {
			info.RawSetString("name", lua.LString(n.Name))
			info.RawSetString("namewhat", lua.LString(n.Kind))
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
	return vm.Return(L, info)
}

func debugTraceback(L *lua.LState) int {
	const maxLevels = 20
	if L.Get(1).Type() == lua.LTThread { // the stack of another coroutine cannot be seen
		L.Remove(1)
	}
	message, isText := vm.AsString(L.Get(1))
	if !isText && L.Get(1) != lua.LNil {
		return vm.Return(L, L.Get(1)) // as a handler of xpcall, it must pass an error table on
	}
	lines, first := []string{"stack traceback:"}, vm.Opt(L, 2, vm.CheckInt, 1)
	for level := first; ; level++ {
		f, ok := vm.FrameAt(L, level)
		if !ok {
			break
		}
		if level == first+maxLevels {
			lines = append(lines, "...")
			break
		}
		caller, _ := vm.FrameAt(L, level+1)
		lines = append(lines, cmp.Or(f.Position(), "[C]: ")+describeFrame(f, caller))
	}
	if isText {
		message += "\n"
	}
	return vm.Return(L, lua.LString(message+strings.Join(lines, "\n\t")))
}

func describeFrame(f, caller vm.Frame) string {
	if n, ok := caller.Callee(); ok {
		return fmt.Sprintf("in function '%s'", n.Name)
	}
	switch {
	case !f.IsLua():
		return "?"
	case f.Fn.Proto.LineDefined == 0:
		return "in main chunk"
	}
	return fmt.Sprintf("in function <%s:%d>", f.Fn.Proto.SourceName, f.Fn.Proto.LineDefined)
}
