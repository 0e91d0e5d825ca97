package vm

import lua "github.com/yuin/gopher-lua"

// An instruction of gopher-lua has 6 bits of operation, 8 of A, and then 9 each
// of C and B, or 18 of Bx. That is not in its API, so the compiler checks it.
const (
	MaxC        = 1<<9 - 1
	MaxBx       = 1<<18 - 1
	MaxJump     = MaxBx >> 1 // also the bias of a jump's distance
	ConstantBit = 1 << 8     // in B or C: a constant, not a register
)

// Encode returns an instruction. To give Bx, pass it as b, with 0 as c.
func Encode(op, a, b, c int) uint32 { return uint32(op)<<26 | uint32(a)<<18 | uint32(c)<<9 | uint32(b) }

func decode(instruction uint32) (op, a, b, c int) {
	return int(instruction >> 26), int(instruction >> 18 & 0xFF), int(instruction & MaxC), int(instruction >> 9 & MaxC)
}

// DebugInfo is what errors need to know about a function's code.
// It is the value of a userdata, which is the function's last constant.
type DebugInfo struct {
	Lines []int // by instruction
	Names []OperandName
}

// OperandName says which variable a register holds at one instruction.
type OperandName struct {
	PC, Register int
	Kind, Name   string // such as local and x
}

func debugInfoOf(proto *lua.FunctionProto) *DebugInfo {
	return proto.Constants[len(proto.Constants)-1].(*lua.LUserData).Value.(*DebugInfo)
}

func (d *DebugInfo) nameOf(pc, register int) (OperandName, bool) {
	for _, n := range d.Names {
		if n.PC == pc && n.Register == register {
			return n, true
		}
	}
	return OperandName{}, false
}
