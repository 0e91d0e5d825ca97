package compiler

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// isMultiple reports whether e may have any number of values.
func isMultiple(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// pushMultiple pushes count values of a call or of "...", or all for MultRet.
func (f *function) pushMultiple(e ast.Expr, count int) {
	if call, ok := e.(*ast.FuncCallExpr); ok {
		f.call(call, lua.OP_CALL, count)
		return
	}
	if f.proto.IsVarArg == 0 {
		f.descend(e)
		f.fail("cannot use '...' outside a vararg function")
	}
	f.emit(lua.OP_VARARG, f.reserve(max(0, count)), count+1, 0)
}

// pushExactly pushes count values of list, and returns the register of the first.
func (f *function) pushExactly(list []ast.Expr, count int) int {
	first := f.free
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			f.pushMultiple(e, max(0, count-i))
		} else {
			f.push(e)
		}
	}
	if missing := first + count - f.free; missing > 0 {
		f.emit(lua.OP_LOADNIL, f.reserve(missing), first+count-1, 0)
	}
	f.free = first + count
	return first
}

// pushAll pushes all values of list. It returns how many there are from the
// register first on, encoded as in an instruction: the count plus one, or 0 for unknown.
func (f *function) pushAll(list []ast.Expr, first int) int {
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			f.pushMultiple(e, lua.MultRet)
			return 0
		}
		f.push(e)
	}
	return f.free - first + 1
}

func (f *function) call(e *ast.FuncCallExpr, op, results int) {
	line, base := f.descend(e), f.free
	defer f.ascend()
	if e.Func != nil {
		f.push(e.Func)
	} else {
		f.pushMethod(e)
	}
	arguments := f.pushAll(e.Args, base+1)
	if f.describe(base, e.Func); e.Func == nil {
		f.name(base, "method", e.Method)
	}
	f.line, f.free = line, base
	f.emit(op, f.reserve(max(0, results)), arguments, results+1)
}

// pushMethod pushes the method that e calls, and then its object.
func (f *function) pushMethod(e *ast.FuncCallExpr) {
	base := f.free
	object, name := f.register(e.Receiver), f.nameIndex(e.Method)
	if name < vm.ConstantBit {
		name |= vm.ConstantBit
	} else {
		name = f.pushConstant(lua.LString(e.Method))
	}
	f.line, f.free = e.Line(), base
	f.describe(object, e.Receiver)
	f.emit(lua.OP_SELF, f.reserve(2), object, name)
}

// callOperator calls one of [vm.Operators] in place of an instruction.
func (f *function) callOperator(operator *lua.LFunction, operands []ast.Expr, results int) {
	line, base := f.line, f.pushConstant(operator)
	for _, e := range operands {
		f.push(e)
	}
	for i, e := range operands {
		f.describe(base+1+i, e)
	}
	f.line, f.free = line, base
	f.emit(lua.OP_CALL, f.reserve(results), len(operands)+1, results+1)
}

func (f *function) table(e *ast.TableExpr) {
	items := 0
	for _, field := range e.Fields {
		items += bit(field.Key == nil)
	}
	// With a size hint of 0, gopher-lua would allocate 32 slots for the first item.
	room := min(items, vm.MaxC)
	if len(e.Fields) == 0 {
		room = 4
	}
	table := f.reserve(1)
	f.emit(lua.OP_NEWTABLE, table, room, max(1, min(len(e.Fields)-items, vm.MaxC)))

	batch := 1
	for i, field := range e.Fields {
		switch free := f.free; {
		case field.Key != nil:
			f.emit(lua.OP_SETTABLE, table, f.operand(field.Key), f.operand(field.Value))
			f.free = free
		case i == len(e.Fields)-1 && isMultiple(field.Value):
			f.pushMultiple(field.Value, lua.MultRet)
			f.setItems(table, 0, batch)
		case f.push(field.Value)-table == lua.FieldsPerFlush:
			f.setItems(table, lua.FieldsPerFlush, batch)
			batch++
		}
	}
	if waiting := f.free - table - 1; waiting > 0 {
		f.setItems(table, waiting, batch)
	}
}

// setItems moves count values, or all for 0, from the registers into table.
func (f *function) setItems(table, count, batch int) {
	if batch <= vm.MaxC {
		f.emit(lua.OP_SETLIST, table, count, batch)
	} else {
		f.emit(lua.OP_SETLIST, table, count, 0)
		f.emitWord(uint32(batch))
	}
	f.free = table + 1
}
