package vm

import (
	"fmt"
	"iter"

	lua "github.com/yuin/gopher-lua"
)

// A Frame is one level of the call stack. A tail call leaves a level with no function.
type Frame struct {
	Fn *lua.LFunction
	pc int // the instruction that a Lua function is at
}

// IsLua reports whether f runs a function written in Lua.
func (f Frame) IsLua() bool { return f.Fn != nil && !f.Fn.IsG }

// Position returns "file:line: ", or "" where that is unknown.
func (f Frame) Position() string {
	if !f.IsLua() || f.Fn.Proto.SourceName == "" {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", f.Fn.Proto.SourceName, f.Line())
}

// Line returns the line that a Lua function is at.
func (f Frame) Line() int { return debugInfoOf(f.Fn.Proto).Lines[f.pc] }

// frames yields the call stack from the running function outwards, through protected calls.
func frames(L *lua.LState) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for ; L != nil; L = threadOf(L).caller {
			if !stateFrames(L, yield) {
				return
			}
		}
	}
}

func stateFrames(L *lua.LState, yield func(Frame) bool) bool {
	// For a level that a tail call erased, gopher-lua answers with the
	// outermost frame, which it calls "main". Only the last of these is real.
	for level := 0; ; level++ {
		info, ok := L.GetStack(level)
		if !ok {
			return true
		}
		fn, _ := L.GetInfo("Slf", info, lua.LNil)
		f := Frame{fn.(*lua.LFunction), info.CurrentLine}
		if info.What == "main" {
			if next, ok := L.GetStack(level + 1); !ok || !erased(L, level, next) {
				return yield(f)
			}
			f = Frame{}
		}
		if !yield(f) {
			return false
		}
	}
}

// erased reports whether level, which claims to be outermost, has a real frame
// beyond it. Tail calls are counted only up to a limit, since they may be endless.
func erased(L *lua.LState, level int, next *lua.Debug) bool {
	const maxTailCalls = 64
	for ahead, ok := 1, true; ok && ahead < maxTailCalls; ahead++ {
		if _, _ = L.GetInfo("S", next, lua.LNil); next.What != "main" {
			return true
		}
		next, ok = L.GetStack(level + ahead + 1)
	}
	return false
}

// FrameAt returns a level of the call stack, where 0 is the running function.
func FrameAt(L *lua.LState, level int) (Frame, bool) {
	for f := range frames(L) {
		if level == 0 {
			return f, true
		}
		level--
	}
	return Frame{}, false
}

// Where returns "file:line: " for the innermost call that a script made, or "".
func Where(L *lua.LState) string {
	for f := range frames(L) {
		if position := f.Position(); position != "" {
			return position
		}
	}
	return ""
}

// Callee returns the name by which f is calling a function.
func (f Frame) Callee() (OperandName, bool) {
	if !f.IsLua() {
		return OperandName{}, false
	}
	return f.nameOf(f.operands()[0])
}
