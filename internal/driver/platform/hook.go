package platform

import (
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A Hook is a function in a platform's file.
type Hook struct {
	file *vm.Chunk
	path []string // of keys and positions, in the file's table
}

// Name implements driver.Hook.
func (h Hook) Name() string { return strings.Join(h.path, ".") }

// Load returns the function. A function belongs to one VM, so this runs its file again in that of L.
func (h Hook) Load(L *lua.LState) lua.LValue {
	value := vm.Call(L, h.file.Load(L))
	for _, key := range h.path {
		if index, err := strconv.Atoi(key); err == nil {
			value = L.GetTable(value, lua.LNumber(index))
		} else {
			value = L.GetField(value, key)
		}
	}
	return value
}

func asHook(file *vm.Chunk, path ...string) converter[driver.Hook] {
	return func(value lua.LValue) (driver.Hook, error) {
		if value.Type() != lua.LTFunction {
			return nil, mistyped(value, "a function")
		}
		return Hook{file, path}, nil
	}
}
