package stdlib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func coroutineLibrary() vm.Global {
	return vm.Library("coroutine", []vm.Func{
		{Name: "create", Call: func(L *lua.LState) int { return vm.Return(L, vm.NewCoroutine(vm.CheckFunction(L, 1)).Handle()) }},
		{Name: "resume", Call: coroutineResume},
		{Name: "running", Call: coroutineRunning},
		{Name: "status", Call: func(L *lua.LState) int { return vm.Return(L, lua.LString(checkCoroutine(L).Status())) }},
		{Name: "wrap", Call: coroutineWrap},
		{Name: "yield", Call: vm.Yield},
	}, nil)
}

func checkCoroutine(L *lua.LState) *vm.Coroutine {
	handle, ok := L.Get(1).(*lua.LState)
	if !ok {
		vm.TypeError(L, 1, "coroutine")
	}
	return vm.CoroutineOf(handle)
}

func coroutineResume(L *lua.LState) int {
	results, err := checkCoroutine(L).Resume(L, vm.ValuesFrom(L, 2))
	if err != nil {
		return vm.Return(L, lua.LFalse, err.Value)
	}
	return vm.Return(L, lua.LTrue) + vm.Return(L, results...)
}

func coroutineWrap(L *lua.LState) int {
	co := vm.NewCoroutine(vm.CheckFunction(L, 1))
	return vm.Return(L, vm.NewFunction("coroutine.wrap", func(L *lua.LState) int {
		results, err := co.Resume(L, vm.ValuesFrom(L, 1))
		if err != nil {
			vm.Raise(L, err)
		}
		return vm.Return(L, results...)
	}))
}

func coroutineRunning(L *lua.LState) int {
	if co := vm.RunningCoroutine(L); co != nil {
		return vm.Return(L, co.Handle())
	}
	return vm.Return(L, lua.LNil)
}
