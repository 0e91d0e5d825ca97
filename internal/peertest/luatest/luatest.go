// Package luatest runs Lua for the tests of lua51, and compares it with PUC Lua 5.1.
package luatest

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/peertest"
)

// NewVM returns a VM with the standard library, which is closed when the test ends.
func NewVM(t testing.TB, host vm.Host, own ...vm.Global) *vm.VM {
	host.Globals = stdlib.Globals(own...)
	machine := vm.New(t.Context(), host)
	t.Cleanup(func() { peertest.Check(t, machine.Close()) })
	return machine
}

// Run runs chunk in machine.
func Run(machine *vm.VM, chunk *vm.Chunk) error {
	return machine.Do(machine.Context(), func(L *lua.LState) { vm.Call(L, chunk.Load(L)) })
}

// Execute runs chunks in one VM, and returns what they printed.
func Execute(ctx context.Context, chunks ...*vm.Chunk) (string, error) {
	var out strings.Builder
	machine := vm.New(ctx, vm.Host{Stdin: strings.NewReader(""), Stdout: &out, Stderr: &out, LookupEnv: os.LookupEnv, Globals: stdlib.Globals()})
	err := machine.Do(machine.Context(), func(L *lua.LState) {
		for _, chunk := range chunks {
			vm.Call(L, chunk.Load(L))
		}
	})
	if closeErr := machine.Close(); err == nil {
		err = closeErr
	}
	return out.String(), err
}

// MustCompile compiles source as the file t.lua.
func MustCompile(t testing.TB, source string) *vm.Chunk {
	t.Helper()
	chunk, err := compiler.Compile("t.lua", []byte(source))
	peertest.Check(t, err)
	return chunk
}

// FailOnPanic fails if Go panics under body, which may itself run for ever.
func FailOnPanic(t *testing.T, globals *vm.Globals, body func(L *lua.LState)) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	machine := vm.New(ctx, vm.Host{Globals: globals})
	defer machine.Close()
	if err := machine.Do(machine.Context(), body); err != nil && strings.Contains(err.Error(), "internal error") {
		t.Fatal(err)
	}
}
