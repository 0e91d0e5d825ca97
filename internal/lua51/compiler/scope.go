package compiler

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// breakLabel is where a break goes. No script can write it as a label.
const breakLabel = "break"

// A scope is a block, while it is being compiled.
type scope struct {
	outer  *scope
	base   int // how many locals there are outside it
	isLoop bool
	labels []jumpPoint
	gotos  []jumpPoint // that wait for a label further on
}

// A jumpPoint is a label or a goto.
type jumpPoint struct {
	name             string
	pc, locals, line int
}

func (f *function) enter() { f.scope = &scope{outer: f.scope, base: len(f.locals)} }

func (f *function) leave() {
	f.closeUpvalues()
	f.popScope()
}

// closeUpvalues moves this scope's captured locals into their closures, so that
// the registers can be used again.
func (f *function) closeUpvalues() {
	if slices.ContainsFunc(f.locals[f.scope.base:], func(l local) bool { return l.captured }) {
		f.emit(lua.OP_CLOSE, f.scope.base, 0, 0)
	}
}

func (f *function) popScope() {
	s := f.scope
	f.scope, f.locals, f.free = s.outer, f.locals[:s.base], s.base
	for _, waiting := range s.gotos {
		waiting.locals = s.base
		f.resolveLater(waiting)
	}
}

// resolveLater resolves a goto now, or else keeps it for a label further on.
func (f *function) resolveLater(from jumpPoint) {
	if !f.resolve(from) {
		f.scope.gotos = append(f.scope.gotos, from)
	}
}

// loop compiles something that break can leave.
func (f *function) loop(compile func()) {
	f.enter()
	f.scope.isLoop = true
	compile()
	f.label(breakLabel, f.scope.base)
	f.popScope()
}

func (f *function) breakLoop() {
	for s := f.scope; s != nil; s = s.outer {
		if s.isLoop {
			f.goTo(breakLabel)
			return
		}
	}
	f.fail("no loop to break")
}

// goTo closes all the locals that it leaves, captured or not. A closure later in
// the source is not compiled yet, but in a loop it may already have run.
func (f *function) goTo(name string) {
	from := jumpPoint{name, f.here(), len(f.locals), f.line}
	f.emit(lua.OP_CLOSE, 0, 0, 0)
	f.jump(lua.OP_JMP, 0)
	f.resolveLater(from)
}

// resolve points a goto at a label of the current scope, if there is one.
func (f *function) resolve(from jumpPoint) bool {
	i := slices.IndexFunc(f.scope.labels, func(label jumpPoint) bool { return label.name == from.name })
	if i < 0 {
		return false
	}
	to := f.scope.labels[i]
	if to.locals > from.locals {
		f.line = from.line
		f.fail("goto %s jumps into the scope of local '%s'", from.name, f.locals[from.locals].name)
	}
	f.proto.Code[from.pc] = vm.Encode(lua.OP_CLOSE, to.locals, 0, 0)
	f.patchTo(to.pc, from.pc+1)
	return true
}

// label makes a label, at which the given number of locals are in scope.
func (f *function) label(name string, locals int) {
	for _, other := range f.scope.labels {
		if other.name == name {
			f.fail("label '%s' already defined on line %d", name, other.line)
		}
	}
	f.scope.labels = append(f.scope.labels, jumpPoint{name, f.here(), locals, f.line})
	f.scope.gotos = slices.DeleteFunc(f.scope.gotos, f.resolve)
}
