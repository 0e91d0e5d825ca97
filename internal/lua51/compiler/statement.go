package compiler

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func (f *function) block(statements []ast.Stmt) {
	f.enter()
	f.statements(statements, false)
	f.leave()
}

// statements compiles a scope's statements. A label at its end is outside the scope
// of its locals, unless the condition of a repeat follows.
func (f *function) statements(list []ast.Stmt, conditionFollows bool) {
	isNotLabel := func(s ast.Stmt) bool { _, isLabel := s.(*ast.LabelStmt); return !isLabel }
	for i, s := range list {
		f.descend(s)
		if label, ok := s.(*ast.LabelStmt); !ok {
			f.statement(s)
		} else if conditionFollows || slices.ContainsFunc(list[i:], isNotLabel) {
			f.label(label.Name, len(f.locals))
		} else {
			f.label(label.Name, f.scope.base)
		}
		f.free = len(f.locals)
		f.ascend()
	}
}

func (f *function) statement(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.FuncCallStmt:
		f.call(s.Expr.(*ast.FuncCallExpr), lua.OP_CALL, 0)
	case *ast.LocalAssignStmt:
		f.localAssignment(s)
	case *ast.AssignStmt:
		f.assignment(s.Lhs, s.Rhs)
	case *ast.FuncDefStmt:
		f.definition(s)
	case *ast.DoBlockStmt:
		f.block(s.Stmts)
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.WhileStmt:
		f.loop(func() { f.whileLoop(s) })
	case *ast.RepeatStmt:
		f.loop(func() { f.repeatLoop(s) })
	case *ast.NumberForStmt:
		f.loop(func() { f.numericFor(s) })
	case *ast.GenericForStmt:
		f.loop(func() { f.genericFor(s) })
	case *ast.ReturnStmt:
		f.returnStatement(s)
	case *ast.BreakStmt:
		f.breakLoop()
	case *ast.GotoStmt:
		f.goTo(s.Label)
	}
}

func (f *function) localAssignment(s *ast.LocalAssignStmt) {
	// The parser gives a last line only to "local function f", whose body can see f.
	if s.LastLine() > 0 {
		f.declare(s.Names...)
		f.closure(s.Exprs[0].(*ast.FunctionExpr), f.free-1)
		return
	}
	f.pushExactly(s.Exprs, len(s.Names))
	f.declare(s.Names...)
}

// A variable is somewhere to store a value.
type variable struct {
	ast.Expr
	table, key int // operands, if it is a field
}

func (f *function) assignment(left, right []ast.Expr) {
	if len(left) == 1 && len(right) == 1 {
		f.singleAssignment(left[0], right[0])
		return
	}
	// Tables and keys are copied, since the same statement may assign to them.
	variables := make([]variable, len(left))
	for i, e := range left {
		variables[i].Expr = e
		if field, ok := e.(*ast.AttrGetExpr); ok {
			variables[i].table, variables[i].key = f.push(field.Object), f.push(field.Key)
		}
	}
	first := f.pushExactly(right, len(left))
	for i, v := range slices.Backward(variables) {
		f.store(v, first+i)
	}
}

func (f *function) singleAssignment(left, right ast.Expr) {
	if field, ok := left.(*ast.AttrGetExpr); ok {
		f.store(variable{left, f.register(field.Object), f.operand(field.Key)}, f.operand(right))
	} else if register := f.localOf(left); register < 0 || !f.compute(right, register) {
		f.store(variable{Expr: left}, f.register(right))
	}
}

func (f *function) store(v variable, value int) {
	f.line = v.Line()
	switch e := v.Expr.(type) {
	case *ast.AttrGetExpr:
		f.describe(v.table, e.Object)
		f.emit(lua.OP_SETTABLE, v.table, v.key, value)
	case *ast.IdentExpr:
		if register := f.findLocal(e.Value); register >= 0 {
			f.emit(lua.OP_MOVE, register, value, 0)
		} else if index := f.findUpvalue(e.Value); index >= 0 {
			f.emit(lua.OP_SETUPVAL, value, index, 0)
		} else {
			f.emitBx(lua.OP_SETGLOBAL, value, f.global(e.Value))
		}
	}
}

func (f *function) definition(s *ast.FuncDefStmt) {
	if s.Name.Func != nil {
		f.singleAssignment(s.Name.Func, s.Func)
		return
	}
	field := &ast.AttrGetExpr{Object: s.Name.Receiver, Key: &ast.StringExpr{Value: s.Name.Method}}
	field.SetLine(s.Line())
	method, value := variable{field, f.register(field.Object), f.operand(field.Key)}, f.reserve(1)
	f.closure(s.Func, value, "self")
	f.store(method, value)
}

func (f *function) ifStatement(s *ast.IfStmt) {
	skip := f.jumpIf(s.Condition, false)
	f.block(s.Then)
	if len(s.Else) == 0 {
		f.patchToHere(skip...)
		return
	}
	done := f.jump(lua.OP_JMP, 0)
	f.patchToHere(skip...)
	f.block(s.Else)
	f.patchToHere(done)
}

func (f *function) whileLoop(s *ast.WhileStmt) {
	start := f.here()
	exits := f.jumpIf(s.Condition, false)
	f.block(s.Stmts)
	f.line = s.Line()
	f.patchTo(start, f.jump(lua.OP_JMP, 0))
	f.patchToHere(exits...)
}

func (f *function) repeatLoop(s *ast.RepeatStmt) {
	start := f.here()
	f.enter()
	f.statements(s.Stmts, true)
	done := f.push(s.Condition)
	f.leave()
	f.patchTo(start, f.test(done, false))
}

func (f *function) numericFor(s *ast.NumberForStmt) {
	bounds := []ast.Expr{s.Init, s.Limit, s.Step}
	if s.Step == nil {
		bounds[2] = &ast.NumberExpr{Value: "1"}
	}
	base := f.free
	if slices.ContainsFunc(bounds, func(e ast.Expr) bool { _, ok := f.literal(e).(lua.LNumber); return !ok }) {
		f.callOperator(vm.Operators().ForBounds, bounds, len(bounds))
	} else {
		f.pushExactly(bounds, len(bounds))
	}
	f.declare("(index)", "(limit)", "(step)")
	f.forBody(s, f.jump(lua.OP_FORPREP, base), []string{s.Name}, s.Stmts, func() int {
		return f.jump(lua.OP_FORLOOP, base)
	})
}

func (f *function) genericFor(s *ast.GenericForStmt) {
	base := f.pushExactly(s.Exprs, 3)
	f.declare("(generator)", "(state)", "(control)")
	f.forBody(s, f.jump(lua.OP_JMP, 0), s.Names, s.Stmts, func() int {
		f.emit(lua.OP_TFORLOOP, base, 0, len(s.Names))
		return f.jump(lua.OP_JMP, 0)
	})
}

// forBody compiles the rest of a for loop. entry jumps to the step, which returns its jump back.
func (f *function) forBody(s ast.Stmt, entry int, names []string, body []ast.Stmt, step func() int) {
	f.enter()
	f.declare(names...)
	f.statements(body, false)
	f.leave()
	f.line = s.Line()
	f.patchToHere(entry)
	f.patchTo(entry+1, step())
}

func (f *function) returnStatement(s *ast.ReturnStmt) {
	first := f.free
	if len(s.Exprs) == 1 && isMultiple(s.Exprs[0]) {
		if call, ok := s.Exprs[0].(*ast.FuncCallExpr); ok {
			f.call(call, lua.OP_TAILCALL, lua.MultRet)
			return
		}
	}
	f.emit(lua.OP_RETURN, first, f.pushAll(s.Exprs, first), 0)
}
