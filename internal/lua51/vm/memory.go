package vm

import lua "github.com/yuin/gopher-lua"

// Allocate comes before a function takes size bytes in one step. It raises an error
// if there is no room for them.
func Allocate(L *lua.LState, size int64) {
	if err := Of(L).memory.Allocate(size); err != nil {
		Raise(L, err)
	}
	CheckInterrupt(L)
}

func (vm *VM) lock() {
	vm.mu.Lock()
	vm.memory.Resume()
}

func (vm *VM) unlock() {
	vm.memory.Pause()
	vm.mu.Unlock()
}
