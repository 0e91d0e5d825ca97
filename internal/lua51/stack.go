package lua51

import (
	"fmt"
	"iter"

	lua "github.com/yuin/gopher-lua"
)

// A frame is one level of the call stack. A tail call leaves a level with no function.
type frame struct {
	fn *lua.LFunction
	pc int // the instruction that a Lua function is at
}

func (f frame) isLua() bool { return f.fn != nil && !f.fn.IsG }

// position returns "file:line: ", or "" where that is unknown.
func (f frame) position() string {
	if !f.isLua() || f.fn.Proto.SourceName == "" {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", f.fn.Proto.SourceName, f.line())
}

func (f frame) line() int { return debugInfoOf(f.fn.Proto).lines[f.pc] }

// frames yields the call stack from the running function outwards, through protected calls.
func frames(L *lua.LState) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for ; L != nil; L = threadOf(L).caller {
			if !stateFrames(L, yield) {
				return
			}
		}
	}
}

func stateFrames(L *lua.LState, yield func(frame) bool) bool {
	// For a level that a tail call erased, gopher-lua answers with the
	// outermost frame, which it calls "main". Only the last such is real.
	for level := 0; ; level++ {
		info, ok := L.GetStack(level)
		if !ok {
			return true
		}
		fn, _ := L.GetInfo("Slf", info, lua.LNil)
		f := frame{fn.(*lua.LFunction), info.CurrentLine}
		if info.What == "main" {
			if next, ok := L.GetStack(level + 1); !ok || !erased(L, level, next) {
				return yield(f)
			}
			f = frame{}
		}
		if !yield(f) {
			return false
		}
	}
}

// erased reports whether level, which claims to be outermost, has a real frame
// beyond it. Tail calls are not counted past a bound: they may be endless.
func erased(L *lua.LState, level int, next *lua.Debug) bool {
	const bound = 64
	for ahead, ok := 1, true; ok && ahead < bound; ahead++ {
		if _, _ = L.GetInfo("S", next, lua.LNil); next.What != "main" {
			return true
		}
		next, ok = L.GetStack(level + ahead + 1)
	}
	return false
}

func frameAt(L *lua.LState, level int) (frame, bool) {
	for f := range frames(L) {
		if level == 0 {
			return f, true
		}
		level--
	}
	return frame{}, false
}

// Where returns "file:line: " for the innermost call that a script made, or "".
func Where(L *lua.LState) string {
	for f := range frames(L) {
		if position := f.position(); position != "" {
			return position
		}
	}
	return ""
}
