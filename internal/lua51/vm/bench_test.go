package vm_test

import (
	"testing"

	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/peertest/luatest"
)

func BenchmarkVM(b *testing.B) {
	chunk, globals := luatest.MustCompile(b, `return ("%s.cfg"):format(tostring(1))`), stdlib.Globals()
	b.ReportAllocs()
	for b.Loop() {
		machine := vm.New(b.Context(), vm.Host{Globals: globals})
		peertest.Check(b, luatest.Run(machine, chunk))
		peertest.Check(b, machine.Close())
	}
}

func BenchmarkLua(b *testing.B) {
	for name, source := range map[string]string{
		"1000 calls of Go":   `local type = type; for i = 1, 1000 do type(i) end`,
		"1000 pcalls":        `for i = 1, 1000 do pcall(type, i) end`,
		"1000 caught errors": `for i = 1, 1000 do pcall(error, "x") end`,
		"1000 appends":       `local t = {}; for i = 1, 1000 do t[#t + 1] = "line " .. i end`,
		"gsub 100000 lines":  `("interface GigabitEthernet0/1\n"):rep(100000):gsub("[^\n]+", "%0;")`,
	} {
		b.Run(name, func(b *testing.B) {
			machine, chunk := luatest.NewVM(b, vm.Host{}), luatest.MustCompile(b, source)
			for b.Loop() {
				peertest.Check(b, luatest.Run(machine, chunk))
			}
		})
	}
}
