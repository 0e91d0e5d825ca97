package compiler

import (
	"errors"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func TestEncodingIsTheAssumedOne(t *testing.T) {
	if err := checkEncoding(vm.Encode); err != nil {
		t.Fatal(err)
	}
}

func TestAnotherEncodingIsRefused(t *testing.T) {
	for name, encode := range map[string]func(op, a, b, c int) uint32{
		"PUC Lua's layout":     func(op, a, b, c int) uint32 { return uint32(op) | uint32(a)<<6 | uint32(c)<<14 | uint32(b)<<23 },
		"B and C swapped":      func(op, a, b, c int) uint32 { return vm.Encode(op, a, c, b) },
		"A moved":              func(op, a, b, c int) uint32 { return vm.Encode(op, a<<1, b, c) },
		"another constant bit": func(op, a, b, c int) uint32 { return vm.Encode(op, a, b, c>>1) },
		"another jump bias":    func(op, a, b, c int) uint32 { return vm.Encode(op, a, b+bit(op == lua.OP_JMP), c) },
	} {
		if err := checkEncoding(encode); err == nil || !strings.Contains(err.Error(), "gopher-lua encodes instructions in an unknown way") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCompileStopsIfTheCheckFails(t *testing.T) {
	original, want := checkEncodingOnce, errors.New("unknown encoding")
	t.Cleanup(func() { checkEncodingOnce = original })
	checkEncodingOnce = func() error { return want }
	if _, err := Compile("t.lua", nil); !errors.Is(err, want) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCheckEncoding(b *testing.B) {
	for b.Loop() {
		if err := checkEncoding(vm.Encode); err != nil {
			b.Fatal(err)
		}
	}
}
