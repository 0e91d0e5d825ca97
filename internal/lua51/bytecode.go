package lua51

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// The interpreter's instructions: 6 bits of operation, 8 of A, and then 9 each
// of C and B, or 18 of Bx.
const (
	maxRegisters = 250
	maxUpvalues  = 255
	maxC         = 1<<9 - 1
	maxBx        = 1<<18 - 1
	maxJump      = maxBx >> 1 // also the bias of a jump's distance
	constantBit  = 1 << 8     // in B or C: a constant, not a register
)

func encode(op, a, b, c int) uint32 { return uint32(op)<<26 | uint32(a)<<18 | uint32(c)<<9 | uint32(b) }

func decode(instruction uint32) (op, a, b, c int) {
	return int(instruction >> 26), int(instruction >> 18 & 0xFF), int(instruction & maxC), int(instruction >> 9 & maxC)
}

// An assembler builds the code of one function.
type assembler struct {
	proto     *lua.FunctionProto
	debug     *debugInfo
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

func (a *assembler) emit(op, argA, argB, argC int) { a.emitWord(encode(op, argA, argB, argC)) }

func (a *assembler) emitBx(op, argA, bx int) {
	if bx > maxBx {
		a.fail("too many constants or functions")
	}
	a.emit(op, argA, bx, 0)
}

func (a *assembler) emitWord(word uint32) {
	a.proto.Code = append(a.proto.Code, word)
	a.debug.lines = append(a.debug.lines, a.line)
}

// jump emits a jump, and returns it for land or aim.
func (a *assembler) jump(op, argA int) int {
	a.emit(op, argA, 0, 0)
	return a.here() - 1
}

// land aims jumps at the next instruction.
func (a *assembler) land(jumps ...int) { a.aim(a.here(), jumps...) }

func (a *assembler) aim(target int, jumps ...int) {
	for _, jump := range jumps {
		distance := target - jump - 1
		if distance < -maxJump || distance > maxJump {
			a.fail("control structure too long")
		}
		a.proto.Code[jump] |= uint32(distance + maxJump)
	}
}

// reserve takes n registers and returns the first.
func (a *assembler) reserve(n int) int {
	if a.free += n; a.free > maxRegisters {
		a.fail("too many local variables, or an expression too complex: the limit is %d values", maxRegisters)
	}
	// One to spare, since a tail call loses the last.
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

// finish lets the running function be traced back to its instruction: gopher-lua
// tells only a frame's line, so each instruction's "line" is its index.
func (a *assembler) finish() {
	a.emit(lua.OP_RETURN, 0, 1, 0)
	a.proto.DbgSourcePositions = make([]int, a.here())
	for pc := range a.proto.DbgSourcePositions {
		a.proto.DbgSourcePositions[pc] = pc
	}
	a.proto.Constants = append(a.proto.Constants, &lua.LUserData{Value: a.debug})
}

// debugInfo is what errors need to know about a function's code.
type debugInfo struct {
	lines []int // by instruction
	names []operandName
}

// operandName says which variable a register holds at one instruction.
type operandName struct {
	pc, register int
	kind, name   string // such as local and x
}

func debugInfoOf(proto *lua.FunctionProto) *debugInfo {
	return proto.Constants[len(proto.Constants)-1].(*lua.LUserData).Value.(*debugInfo)
}

func (d *debugInfo) nameOf(pc, register int) (operandName, bool) {
	for _, n := range d.names {
		if n.pc == pc && n.register == register {
			return n, true
		}
	}
	return operandName{}, false
}
