package lua51

import (
	"os"
	"time"

	lua "github.com/yuin/gopher-lua"
)

func osLibrary() Global {
	return Library("os", []Func{
		{"clock", func(L *lua.LState) int { return Return(L, lua.LNumber(time.Since(vmOf(L).started).Seconds())) }},
		{"date", osDate},
		{"difftime", func(L *lua.LState) int { return Return(L, lua.LNumber(CheckNumber(L, 1)-Opt(L, 2, CheckNumber, 0))) }},
		{"execute", osExecute},
		{"exit", osExit},
		{"getenv", osGetenv},
		{"remove", func(L *lua.LState) int { return outcome(L, CheckString(L, 1), os.Remove(CheckString(L, 1))) }},
		{"rename", osRename},
		{"setlocale", osSetlocale},
		{"time", osTime},
		{"tmpname", osTmpname},
	}, nil)
}

// osExit ends this VM, and nothing else.
func osExit(L *lua.LState) int {
	var status int
	if succeeded, ok := L.Get(1).(lua.LBool); ok {
		status = bit(!bool(succeeded))
	} else {
		status = Opt(L, 1, CheckInt, 0)
	}
	vmOf(L).stop(Exit(status))
	Raise(L, Exit(status))
	return 0
}

func osGetenv(L *lua.LState) int {
	if value, ok := vmOf(L).host.LookupEnv(CheckString(L, 1)); ok {
		return Return(L, lua.LString(value))
	}
	return Return(L, lua.LNil)
}

func osRename(L *lua.LState) int {
	from, to := CheckString(L, 1), CheckString(L, 2)
	return outcome(L, from, os.Rename(from, to))
}

func osSetlocale(L *lua.LState) int {
	switch Opt(L, 1, CheckString, "C") {
	case "C", "POSIX", "":
		return Return(L, lua.LString("C"))
	}
	return Return(L, lua.LNil)
}

func osTmpname(L *lua.LState) int {
	file, err := os.CreateTemp("", "lua_")
	if err != nil {
		Raise(L, err)
	}
	_ = file.Close() // nothing was written
	return Return(L, lua.LString(file.Name()))
}
