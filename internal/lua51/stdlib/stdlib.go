// Package stdlib is the standard library of Lua 5.1, for a [vm.VM]. gopher-lua's
// own gives wrong results, and acts on the whole process.
package stdlib

import (
	"io"
	"math/rand/v2"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// Globals returns the standard library and the host's own globals.
func Globals(own ...vm.Global) *vm.Globals {
	errorMethods := []vm.Func{{Name: "find", Call: stringFind}, {Name: "match", Call: stringMatch}}
	return vm.NewGlobals(slices.Concat(standardGlobals(), own), errorMethods)
}

// state is what the library keeps for one VM.
type state struct {
	files        fileSet
	packageTable *lua.LTable
	random       *rand.Rand
}

func stateOf(L *lua.LState) *state {
	return vm.Of(L).LibraryState(func() io.Closer { return &state{} }).(*state)
}

// Close closes the files that the script left open.
func (s *state) Close() error { return s.files.close() }
