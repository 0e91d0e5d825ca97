package compiler

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

const (
	maxRegisters = 250
	maxUpvalues  = 255
)

// An assembler builds the code of one function.
type assembler struct {
	proto     *lua.FunctionProto
	debug     *vm.DebugInfo
	constants map[lua.LValue]int
	line      int // of what is being compiled
	free      int // the first register that is not in use
}

// compileError is the panic that ends a compilation.
type compileError struct {
	line    int
	problem string
}

func (a *assembler) fail(format string, args ...any) {
	panic(compileError{a.line, fmt.Sprintf(format, args...)})
}

// here returns where the next instruction will be.
func (a *assembler) here() int { return len(a.proto.Code) }

func (a *assembler) emit(op, argA, argB, argC int) { a.emitWord(vm.Encode(op, argA, argB, argC)) }

func (a *assembler) emitBx(op, argA, bx int) {
	if bx > vm.MaxBx {
		a.fail("too many constants or functions")
	}
	a.emit(op, argA, bx, 0)
}

func (a *assembler) emitWord(word uint32) {
	a.proto.Code = append(a.proto.Code, word)
	a.debug.Lines = append(a.debug.Lines, a.line)
}

// jump emits a jump, and returns it for patchToHere or patchTo.
func (a *assembler) jump(op, argA int) int {
	a.emit(op, argA, 0, 0)
	return a.here() - 1
}

// patchToHere sets the target of jumps to the next instruction.
func (a *assembler) patchToHere(jumps ...int) { a.patchTo(a.here(), jumps...) }

func (a *assembler) patchTo(target int, jumps ...int) {
	for _, jump := range jumps {
		distance := target - jump - 1
		if distance < -vm.MaxJump || distance > vm.MaxJump {
			a.fail("control structure too long")
		}
		a.proto.Code[jump] |= uint32(distance + vm.MaxJump)
	}
}

// reserve takes n registers and returns the first.
func (a *assembler) reserve(n int) int {
	if a.free += n; a.free > maxRegisters {
		a.fail("too many local variables, or an expression too complex: the limit is %d values", maxRegisters)
	}
	// One extra, since a tail call in gopher-lua loses the last register.
	a.proto.NumUsedRegisters = max(a.proto.NumUsedRegisters, uint8(a.free+1))
	return a.free - n
}

func (a *assembler) constant(value lua.LValue) int {
	index, ok := a.constants[value]
	if !ok {
		index = len(a.proto.Constants)
		a.constants[value] = index
		a.proto.Constants = append(a.proto.Constants, value)
	}
	return index
}

// pushConstant loads value into a new register.
func (a *assembler) pushConstant(value lua.LValue) int {
	register := a.reserve(1)
	a.emitBx(lua.OP_LOADK, register, a.constant(value))
	return register
}

// finish ends the code and adds its debug information. gopher-lua reports only a
// frame's line, so each instruction's "line" is set to its index.
func (a *assembler) finish() {
	a.emit(lua.OP_RETURN, 0, 1, 0)
	a.proto.DbgSourcePositions = make([]int, a.here())
	for pc := range a.proto.DbgSourcePositions {
		a.proto.DbgSourcePositions[pc] = pc
	}
	a.proto.Constants = append(a.proto.Constants, &lua.LUserData{Value: a.debug})
}

// bit returns 1 for true and 0 for false.
func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
