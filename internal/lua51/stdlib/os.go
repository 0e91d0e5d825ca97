package stdlib

import (
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func osLibrary() vm.Global {
	return vm.Library("os", []vm.Func{
		{Name: "clock", Call: func(L *lua.LState) int { return vm.Return(L, lua.LNumber(vm.Of(L).Age().Seconds())) }},
		{Name: "date", Call: osDate},
		{Name: "difftime", Call: func(L *lua.LState) int {
			return vm.Return(L, lua.LNumber(vm.CheckNumber(L, 1)-vm.Opt(L, 2, vm.CheckNumber, 0)))
		}},
		{Name: "execute", Call: osExecute},
		{Name: "exit", Call: osExit},
		{Name: "getenv", Call: osGetenv},
		{Name: "remove", Call: func(L *lua.LState) int { return returnStatus(L, vm.CheckString(L, 1), os.Remove(vm.CheckString(L, 1))) }},
		{Name: "rename", Call: osRename},
		{Name: "setlocale", Call: osSetlocale},
		{Name: "time", Call: osTime},
		{Name: "tmpname", Call: osTmpname},
	}, nil)
}

// osExit ends this VM, and nothing else.
func osExit(L *lua.LState) int {
	var status int
	if succeeded, ok := L.Get(1).(lua.LBool); ok {
		status = bit(!bool(succeeded))
	} else {
		status = vm.Opt(L, 1, vm.CheckInt, 0)
	}
	vm.Exit(status).Raise(L)
	return 0
}

func osGetenv(L *lua.LState) int {
	if value, ok := vm.Of(L).Host().LookupEnv(vm.CheckString(L, 1)); ok {
		return vm.Return(L, lua.LString(value))
	}
	return vm.Return(L, lua.LNil)
}

func osRename(L *lua.LState) int {
	from, to := vm.CheckString(L, 1), vm.CheckString(L, 2)
	return returnStatus(L, from, files.Rename(from, to))
}

func osSetlocale(L *lua.LState) int {
	switch vm.Opt(L, 1, vm.CheckString, "C") {
	case "C", "POSIX", "":
		return vm.Return(L, lua.LString("C"))
	}
	return vm.Return(L, lua.LNil)
}

func osTmpname(L *lua.LState) int {
	file, err := files.CreateTemp("", "lua_")
	if err != nil {
		vm.Raise(L, err)
	}
	_ = file.Close() // nothing was written
	return vm.Return(L, lua.LString(file.Name()))
}
