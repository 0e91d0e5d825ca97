package compiler

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// literal returns the value of a string or a number literal, or nil.
func (f *function) literal(e ast.Expr) lua.LValue {
	switch e := e.(type) {
	case *ast.StringExpr:
		return lua.LString(e.Value)
	case *ast.NumberExpr:
		x, ok := vm.ParseNumber(e.Value)
		if !ok {
			f.descend(e)
			f.fail("malformed number near %.40q", e.Value)
		}
		return lua.LNumber(x)
	case *ast.UnaryMinusOpExpr:
		// As a constant, -0 would be merged with 0.
		if number, ok := e.Expr.(*ast.NumberExpr); ok && f.literal(number) != lua.LNumber(0) {
			return -f.literal(number).(lua.LNumber)
		}
	}
	return nil
}

// localOf returns the register of e, if it is a local variable, or -1.
func (f *function) localOf(e ast.Expr) int {
	if name, ok := e.(*ast.IdentExpr); ok {
		return f.findLocal(name.Value)
	}
	return -1
}

// register returns a register that holds e: its own, if it is a local variable.
func (f *function) register(e ast.Expr) int {
	if register := f.localOf(e); register >= 0 {
		return register
	}
	return f.push(e)
}

// operand is like register, for an instruction that can also take a constant.
func (f *function) operand(e ast.Expr) int {
	if value := f.literal(e); value != nil && f.constant(value) < vm.ConstantBit {
		return f.constant(value) | vm.ConstantBit
	}
	return f.register(e)
}

// push puts the first value of e in a new register.
func (f *function) push(e ast.Expr) int {
	to := f.free
	if !f.compute(e, to) {
		f.descend(e)
		f.build(e)
		f.ascend()
	}
	f.free = to
	return f.reserve(1)
}

// compute compiles e into register to, and reports whether it could. It handles only
// expressions that write their result last, so to may be a local variable that e uses.
func (f *function) compute(e ast.Expr, to int) bool {
	line := f.descend(e)
	defer f.ascend()
	if value := f.literal(e); value != nil {
		f.emitBx(lua.OP_LOADK, to, f.constant(value))
		return true
	}
	apply := func(op, b int, left ast.Expr, c int, right ast.Expr) {
		f.line = line
		f.describe(b, left)
		f.describe(c, right)
		f.emit(op, to, b, c)
	}
	switch e := e.(type) {
	case *ast.NilExpr:
		f.emit(lua.OP_LOADNIL, to, to, 0)
	case *ast.FalseExpr:
		f.emit(lua.OP_LOADBOOL, to, 0, 0)
	case *ast.TrueExpr:
		f.emit(lua.OP_LOADBOOL, to, 1, 0)
	case *ast.IdentExpr:
		f.load(e.Value, to)
	case *ast.FunctionExpr:
		f.closure(e, to)
	case *ast.AttrGetExpr:
		apply(lua.OP_GETTABLE, f.register(e.Object), e.Object, f.operand(e.Key), nil)
	case *ast.ArithmeticOpExpr:
		apply(arithmeticOp(e.Operator), f.operand(e.Lhs), e.Lhs, f.operand(e.Rhs), e.Rhs)
	case *ast.UnaryMinusOpExpr:
		apply(lua.OP_UNM, f.register(e.Expr), e.Expr, 0, nil)
	case *ast.UnaryNotOpExpr:
		apply(lua.OP_NOT, f.register(e.Expr), nil, 0, nil)
	case *ast.RelationalOpExpr:
		holds := f.jumpIf(e, true)
		f.emit(lua.OP_LOADBOOL, to, 0, 1) // and skip the next
		f.patchToHere(holds...)
		f.emit(lua.OP_LOADBOOL, to, 1, 0)
	default:
		return false
	}
	return true
}

func arithmeticOp(operator string) int {
	switch operator {
	case "+":
		return lua.OP_ADD
	case "-":
		return lua.OP_SUB
	case "*":
		return lua.OP_MUL
	case "/":
		return lua.OP_DIV
	case "%":
		return lua.OP_MOD
	}
	return lua.OP_POW
}

func (f *function) load(name string, to int) {
	if register := f.findLocal(name); register >= 0 {
		f.emit(lua.OP_MOVE, to, register, 0)
	} else if index := f.findUpvalue(name); index >= 0 {
		f.emit(lua.OP_GETUPVAL, to, index, 0)
	} else {
		f.emitBx(lua.OP_GETGLOBAL, to, f.global(name))
	}
}

// build compiles what compute does not, into the first free register.
func (f *function) build(e ast.Expr) {
	switch e := e.(type) {
	case *ast.TableExpr:
		f.table(e)
	case *ast.UnaryLenOpExpr:
		f.callOperator(vm.Operators().Length, []ast.Expr{e.Expr}, 1)
	case *ast.StringConcatOpExpr:
		var parts []ast.Expr
		for next := e; next != nil; next, _ = next.Rhs.(*ast.StringConcatOpExpr) {
			parts, e = append(parts, next.Lhs), next
		}
		f.callOperator(vm.Operators().Concat, append(parts, e.Rhs), 1)
	case *ast.LogicalOpExpr:
		decided := f.test(f.push(e.Lhs), e.Operator == "or")
		f.free--
		f.push(e.Rhs)
		f.patchToHere(decided)
	default:
		f.pushMultiple(e, 1)
	}
}

// test returns a jump that is taken if the truth of register is want.
func (f *function) test(register int, want bool) int {
	f.emit(lua.OP_TEST, register, 0, bit(want))
	return f.jump(lua.OP_JMP, 0)
}

// jumpIf returns the jumps that are taken if the truth of e is want.
func (f *function) jumpIf(e ast.Expr, want bool) []int {
	line, free := f.descend(e), f.free
	defer func() { f.ascend(); f.free = free }()
	switch e := e.(type) {
	case *ast.UnaryNotOpExpr:
		return f.jumpIf(e.Expr, !want)
	case *ast.LogicalOpExpr:
		if (e.Operator == "or") == want {
			return append(f.jumpIf(e.Lhs, want), f.jumpIf(e.Rhs, want)...)
		}
		decided := f.jumpIf(e.Lhs, !want)
		jumps := f.jumpIf(e.Rhs, want)
		f.patchToHere(decided...)
		return jumps
	case *ast.RelationalOpExpr:
		left, right := f.operand(e.Lhs), f.operand(e.Rhs)
		f.line = line
		f.compare(e.Operator, left, right, want)
		return []int{f.jump(lua.OP_JMP, 0)}
	}
	return []int{f.test(f.register(e), want)}
}

// compare skips the next instruction unless the outcome is want.
func (f *function) compare(operator string, left, right int, want bool) {
	switch operator {
	case "==":
		f.emit(lua.OP_EQ, bit(want), left, right)
	case "~=":
		f.emit(lua.OP_EQ, bit(!want), left, right)
	case "<":
		f.emit(lua.OP_LT, bit(want), left, right)
	case ">":
		f.emit(lua.OP_LT, bit(want), right, left)
	case "<=":
		f.emit(lua.OP_LE, bit(want), left, right)
	case ">=":
		f.emit(lua.OP_LE, bit(want), right, left)
	}
}
