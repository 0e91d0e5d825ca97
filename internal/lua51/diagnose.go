package lua51

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// raiseInterpreterError is called by gopher-lua with its message on the stack.
// It words that as Lua does, with the name of the variable that is to blame.
func raiseInterpreterError(L *lua.LState) {
	CheckInterrupt(L)
	message := L.Get(-1).String()
	L.Pop(1)
	running, _ := frameAt(L, 0)
	says := func(words string) bool { return strings.HasPrefix(message, words) }
	switch message = withoutPosition(L, message); {
	case says("registry overflow"):
		Raise(L, errTooManyValues)
	case says("attempt to compare"):
		words := strings.Fields(message) // attempt to compare A with B
		if words[3] == words[5] {
			message = "attempt to compare two " + words[3] + " values"
		}
	case says("too many recursions in "):
		message = "loop in " + strings.TrimPrefix(message, "too many recursions in ")
	case !running.isLua():
	case says("attempt to call"):
		message = running.blame(L, "call", running.operands()[0])
	case says("attempt to index"):
		message = running.blame(L, "index", running.operands()[0])
	case says("cannot perform"), says("__unm"):
		operands := running.operands()
		_, isNumber := AsNumber(running.value(L, operands[0]))
		message = running.blame(L, "perform arithmetic on", operands[bit(isNumber)])
	}
	panic(newMessage(fault.Script, Where(L)+message))
}

// withoutPosition removes gopher-lua's, in which the line is not a line.
func withoutPosition(L *lua.LState, message string) string {
	for f := range frames(L) {
		if f.isLua() {
			message = strings.TrimPrefix(message, fmt.Sprintf("%s:%d:", f.fn.Proto.SourceName, f.pc))
			break
		}
	}
	return strings.TrimPrefix(strings.TrimPrefix(message, "[G]:"), " ")
}

// operands returns those of the running instruction that can be of the wrong type.
func (f frame) operands() [2]int {
	switch op, a, b, c := decode(f.fn.Proto.Code[f.pc]); op {
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_TFORLOOP, lua.OP_SETTABLE:
		return [2]int{a}
	default:
		return [2]int{b, c}
	}
}

// value returns an operand of the function that is running in L.
func (f frame) value(L *lua.LState, operand int) lua.LValue {
	if operand&constantBit != 0 {
		return f.fn.Proto.Constants[operand&^constantBit]
	}
	if value := L.Get(operand + 1); value != nil {
		return value
	}
	return lua.LNil
}

func (f frame) blame(L *lua.LState, action string, operand int) string {
	return f.complain(action, operand, f.value(L, operand))
}

func (f frame) complain(action string, operand int, value lua.LValue) string {
	if n, ok := f.nameOf(operand); ok {
		return fmt.Sprintf("attempt to %s %s '%s' (a %s value)", action, n.kind, n.name, value.Type())
	}
	return fmt.Sprintf("attempt to %s a %s value", action, value.Type())
}

func (f frame) nameOf(operand int) (operandName, bool) {
	if !f.isLua() {
		return operandName{}, false
	}
	return debugInfoOf(f.fn.Proto).nameOf(f.pc, operand)
}

// raiseOperandError blames argument n of a Go function that does an operator's work.
func raiseOperandError(L *lua.LState, action string, n int) {
	caller, _ := frameAt(L, 1)
	operand := 0
	if caller.isLua() {
		operand = caller.operands()[min(n, 2)-1]
		if op, base, _, _ := decode(caller.fn.Proto.Code[caller.pc]); op == lua.OP_CALL {
			operand = base + n
		}
	}
	raisef(L, "%s", caller.complain(action, operand, L.Get(n)))
}
