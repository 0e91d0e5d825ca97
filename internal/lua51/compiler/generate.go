package compiler

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// maxSyntaxDepth keeps the generator's recursion well within a goroutine's stack.
const maxSyntaxDepth = 10_000

// A generator turns the syntax tree of one chunk into code for the interpreter.
//
// gopher-lua's own compiler gets ordinary programs silently wrong: a, b = b, a;
// s = (s:gsub(…)); { 1, x = f() }; local f = function() f() end; a closure in a
// loop that is left by break or goto. testdata/corpus has each of them.
type generator struct {
	source  string
	protos  []*lua.FunctionProto
	names   []string // of globals and methods, which instructions take from a list of their own
	indexes map[string]int
	globals []string
	depth   int
}

// A function holds the state of one function while it is being compiled.
type function struct {
	assembler
	*generator
	parent   *function
	locals   []local // by register
	upvalues []upvalue
	scope    *scope
}

type local struct {
	name     string
	captured bool
}

// An upvalue says how a closure gets a variable from its parent.
type upvalue struct {
	name      string
	op, index int // OP_MOVE for a register, OP_GETUPVAL for an upvalue
}

func generate(source string, block []ast.Stmt) (chunk *vm.Chunk, err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case compileError:
			err = fmt.Errorf("%s:%d: %s", source, raised.line, raised.problem)
		default:
			panic(raised)
		}
	}()
	g := &generator{source: source, indexes: map[string]int{}}
	main := g.function(nil, &ast.FunctionExpr{ParList: &ast.ParList{HasVargs: true}, Stmts: block}, nil)
	if err := g.installNames(); err != nil {
		return nil, err
	}
	slices.Sort(g.globals)
	return vm.NewChunk(main.proto, slices.Compact(g.globals)), nil
}

func (g *generator) nameIndex(name string) int {
	index, ok := g.indexes[name]
	if !ok {
		index = len(g.names)
		g.indexes[name] = index
		g.names = append(g.names, name)
	}
	return index
}

// installNames gives each function the list of names. Only gopher-lua can fill
// that field, so it compiles a function that has them as its constants, in order.
func (g *generator) installNames() error {
	calls := make([]ast.Stmt, len(g.names))
	for i, name := range g.names {
		calls[i] = &ast.FuncCallStmt{Expr: &ast.FuncCallExpr{Func: &ast.IdentExpr{Value: name}}}
	}
	template, err := lua.Compile(calls, g.source)
	if err != nil {
		return fmt.Errorf("%s: %w", g.source, err)
	}
	for _, proto := range g.protos {
		p := *template
		p.LineDefined, p.LastLineDefined = proto.LineDefined, proto.LastLineDefined
		p.NumUpvalues, p.NumParameters = proto.NumUpvalues, proto.NumParameters
		p.IsVarArg, p.NumUsedRegisters = proto.IsVarArg, proto.NumUsedRegisters
		p.Code, p.Constants, p.FunctionPrototypes = proto.Code, proto.Constants, proto.FunctionPrototypes
		p.DbgSourcePositions, p.DbgLocals, p.DbgCalls, p.DbgUpvalues = proto.DbgSourcePositions, nil, nil, nil
		*proto = p
	}
	return nil
}

// function compiles e, with implicit parameters before its own.
func (g *generator) function(parent *function, e *ast.FunctionExpr, implicit []string) *function {
	proto := &lua.FunctionProto{LineDefined: e.Line(), LastLineDefined: e.LastLine(), NumUsedRegisters: 1}
	if e.ParList.HasVargs {
		proto.IsVarArg = lua.VarArgIsVarArg
	}
	g.protos = append(g.protos, proto)
	f := &function{
		assembler: assembler{proto: proto, debug: &vm.DebugInfo{}, constants: map[lua.LValue]int{}, line: max(1, e.Line())},
		generator: g,
		parent:    parent,
	}
	f.enter()
	f.declare(implicit...)
	f.declare(e.ParList.Names...)
	proto.NumParameters = uint8(len(f.locals))
	f.statements(e.Stmts, false)
	if len(f.scope.gotos) > 0 {
		f.line = f.scope.gotos[0].line
		f.fail("no visible label '%s' for goto", f.scope.gotos[0].name)
	}
	f.line = max(f.line, e.LastLine())
	f.finish()
	proto.NumUpvalues = uint8(len(f.upvalues))
	return f
}

func (f *function) closure(e *ast.FunctionExpr, to int, implicit ...string) {
	inner := f.function(f, e, implicit)
	f.emitBx(lua.OP_CLOSURE, to, len(f.proto.FunctionPrototypes))
	f.proto.FunctionPrototypes = append(f.proto.FunctionPrototypes, inner.proto)
	for _, up := range inner.upvalues {
		f.emit(up.op, 0, up.index, 0)
	}
}

// descend notes the line of node, and returns it. Pair it with ascend.
func (f *function) descend(node ast.PositionHolder) int {
	if node.Line() > 0 {
		f.line = node.Line()
	}
	if f.depth++; f.depth > maxSyntaxDepth {
		f.fail("chunk has too many syntax levels")
	}
	return f.line
}

func (f *function) ascend() { f.depth-- }

// declare names the registers that follow the locals.
func (f *function) declare(names ...string) {
	f.free = len(f.locals)
	f.reserve(len(names))
	for _, name := range names {
		f.locals = append(f.locals, local{name: name})
	}
}

// findLocal returns the register of a local variable, or -1.
func (f *function) findLocal(name string) int {
	for register, variable := range slices.Backward(f.locals) {
		if variable.name == name {
			return register
		}
	}
	return -1
}

// findUpvalue returns the index of a variable of an outer function, or -1.
func (f *function) findUpvalue(name string) int {
	index := slices.IndexFunc(f.upvalues, func(up upvalue) bool { return up.name == name })
	if index >= 0 || f.parent == nil {
		return index
	}
	up := upvalue{name, lua.OP_MOVE, f.parent.findLocal(name)}
	if up.index >= 0 {
		f.parent.locals[up.index].captured = true
	} else if up.op, up.index = lua.OP_GETUPVAL, f.parent.findUpvalue(name); up.index < 0 {
		return -1
	}
	if f.upvalues = append(f.upvalues, up); len(f.upvalues) > maxUpvalues {
		f.fail("a function uses more than %d variables of outer ones", maxUpvalues)
	}
	return len(f.upvalues) - 1
}

func (f *function) global(name string) int {
	f.globals = append(f.globals, name)
	return f.nameIndex(name)
}

// describe notes, for errors, that register holds e at the next instruction.
func (f *function) describe(register int, e ast.Expr) {
	switch e := e.(type) {
	case *ast.IdentExpr:
		kind := "global"
		if f.findLocal(e.Value) >= 0 {
			kind = "local"
		} else if f.findUpvalue(e.Value) >= 0 {
			kind = "upvalue"
		}
		f.name(register, kind, e.Value)
	case *ast.AttrGetExpr:
		if key, ok := e.Key.(*ast.StringExpr); ok {
			f.name(register, "field", key.Value)
		} else {
			f.name(register, "field", "?")
		}
	}
}

func (f *function) name(register int, kind, name string) {
	f.debug.Names = append(f.debug.Names, vm.OperandName{PC: f.here(), Register: register, Kind: kind, Name: name})
}
