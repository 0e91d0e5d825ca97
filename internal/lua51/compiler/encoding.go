package compiler

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// checkEncodingOnce guards against another version of gopher-lua, which a
// program that imports teltool may select. Wrongly encoded code would still run.
var checkEncodingOnce = sync.OnceValue(func() error { return checkEncoding(vm.Encode) })

// checkEncoding makes gopher-lua compile a sample that uses every field of an
// instruction, and fails unless encode gives the same instructions.
func checkEncoding(encode func(op, a, b, c int) uint32) error {
	const sample = "local a, b = ...; if a then g = b - 7 end"
	block, err := parse.Parse(strings.NewReader(sample), "sample")
	if err != nil {
		return err
	}
	proto, err := lua.Compile(block, "sample")
	if err != nil {
		return err
	}
	for _, want := range [...]uint32{
		encode(lua.OP_JMP, 0, vm.MaxJump+2, 0),
		encode(lua.OP_SUB, 2, 1, vm.ConstantBit+1), // 7 is constant 1
		encode(lua.OP_SETGLOBAL, 2, 0, 0),          // "g" is constant 0
	} {
		if !slices.Contains(proto.Code, want) {
			return fmt.Errorf("cannot compile Lua: this version of github.com/yuin/gopher-lua encodes instructions "+
				"in an unknown way (%08x is not in %08x); build with the version in teltool's go.mod", want, proto.Code)
		}
	}
	return nil
}
