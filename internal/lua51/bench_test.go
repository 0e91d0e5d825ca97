package lua51

import (
	"os"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func BenchmarkVM(b *testing.B) {
	chunk, globals := mustCompile(b, `return ("%s.cfg"):format(tostring(1))`), NewGlobals()
	b.ReportAllocs()
	for b.Loop() {
		vm := New(b.Context(), Host{Globals: globals})
		peertest.Check(b, vm.run(chunk))
		peertest.Check(b, vm.Close())
	}
}

func BenchmarkCompile(b *testing.B) {
	source, err := os.ReadFile("testdata/corpus/metatables.lua")
	peertest.Check(b, err)
	b.ReportAllocs()
	for b.Loop() {
		mustCompile(b, string(source))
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
			vm, chunk := newVM(b, Host{}), mustCompile(b, source)
			for b.Loop() {
				peertest.Check(b, vm.run(chunk))
			}
		})
	}
}
