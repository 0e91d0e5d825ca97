package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// raiseInterpreterError is called by gopher-lua with its message on the stack.
// It rewrites the message as Lua would, with the name of the variable at fault.
func raiseInterpreterError(L *lua.LState) {
	CheckInterrupt(L)
	message := L.Get(-1).String()
	L.Pop(1)
	running, _ := FrameAt(L, 0)
	startsWith := func(words string) bool { return strings.HasPrefix(message, words) }
	switch message = withoutPosition(L, message); {
	case startsWith("registry overflow"):
		Raise(L, errTooManyValues)
	case startsWith("attempt to compare"):
		words := strings.Fields(message) // attempt to compare A with B
		if words[3] == words[5] {
			message = "attempt to compare two " + words[3] + " values"
		}
	case startsWith("too many recursions in "):
		message = "loop in " + strings.TrimPrefix(message, "too many recursions in ")
	case !running.IsLua():
	case startsWith("attempt to call"):
		message = running.operandErrorMessage(L, "call", running.operands()[0])
	case startsWith("attempt to index"):
		message = running.operandErrorMessage(L, "index", running.operands()[0])
	case startsWith("cannot perform"), startsWith("__unm"):
		operands := running.operands()
		_, isNumber := AsNumber(running.value(L, operands[0]))
		message = running.operandErrorMessage(L, "perform arithmetic on", operands[bit(isNumber)])
	}
	panic(newMessage(fault.Script, Where(L)+message))
}

// withoutPosition removes gopher-lua's "file:line:" prefix, whose line number is
// really the index of an instruction.
func withoutPosition(L *lua.LState, message string) string {
	for f := range frames(L) {
		if f.IsLua() {
			message = strings.TrimPrefix(message, fmt.Sprintf("%s:%d:", f.Fn.Proto.SourceName, f.pc))
			break
		}
	}
	return strings.TrimPrefix(strings.TrimPrefix(message, "[G]:"), " ")
}

// operands returns the running instruction's operands that can have the wrong type.
func (f Frame) operands() [2]int {
	switch op, a, b, c := decode(f.Fn.Proto.Code[f.pc]); op {
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_TFORLOOP, lua.OP_SETTABLE:
		return [2]int{a}
	default:
		return [2]int{b, c}
	}
}

// value returns an operand of the function that is running in L.
func (f Frame) value(L *lua.LState, operand int) lua.LValue {
	if operand&ConstantBit != 0 {
		return f.Fn.Proto.Constants[operand&^ConstantBit]
	}
	if value := L.Get(operand + 1); value != nil {
		return value
	}
	return lua.LNil
}

func (f Frame) operandErrorMessage(L *lua.LState, action string, operand int) string {
	return f.typeErrorMessage(action, operand, f.value(L, operand))
}

func (f Frame) typeErrorMessage(action string, operand int, value lua.LValue) string {
	if n, ok := f.nameOf(operand); ok {
		return fmt.Sprintf("attempt to %s %s '%s' (a %s value)", action, n.Kind, n.Name, value.Type())
	}
	return fmt.Sprintf("attempt to %s a %s value", action, value.Type())
}

func (f Frame) nameOf(operand int) (OperandName, bool) {
	if !f.IsLua() {
		return OperandName{}, false
	}
	return debugInfoOf(f.Fn.Proto).nameOf(f.pc, operand)
}

// raiseOperandError raises a type error for argument n of a Go function that implements
// an operator.
func raiseOperandError(L *lua.LState, action string, n int) {
	caller, _ := FrameAt(L, 1)
	operand := 0
	if caller.IsLua() {
		operand = caller.operands()[min(n, 2)-1]
		if op, base, _, _ := decode(caller.Fn.Proto.Code[caller.pc]); op == lua.OP_CALL {
			operand = base + n
		}
	}
	Raisef(L, "%s", caller.typeErrorMessage(action, operand, L.Get(n)))
}

// bit returns 1 for true and 0 for false.
func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
