package vm

import lua "github.com/yuin/gopher-lua"

// Global is a predefined variable. Make is called at most once in each VM.
type Global struct {
	Name string
	Make func(L *lua.LState) lua.LValue
	// FilesFirst makes require prefer a file of this name, since scripts that are older
	// than the global may have one.
	FilesFirst bool
}

// GlobalFunc returns the Global for a function.
func GlobalFunc(name string, call lua.LGFunction) Global {
	fn := NewFunction(name, call)
	return Global{Name: name, Make: func(*lua.LState) lua.LValue { return fn }}
}

// Library returns the Global for a table of functions. Scripts may change the
// table, so each VM gets its own, which finish (if not nil) completes.
func Library(name string, funcs []Func, finish func(*lua.LState, *lua.LTable)) Global {
	functions := make([]*lua.LFunction, len(funcs))
	for i, f := range funcs {
		functions[i] = NewFunction(name+"."+f.Name, f.Call)
	}
	return Global{Name: name, Make: func(L *lua.LState) lua.LValue {
		table := NewTable(0, len(funcs))
		for i, f := range funcs {
			table.RawSetString(f.Name, functions[i])
		}
		if finish != nil {
			finish(L, table)
		}
		return table
	}}
}

// Globals is a set of predefined variables, shared by any number of VMs.
//
// Making them all would be most of the cost of a VM. So each is made when the
// first chunk that names it is loaded, and a script cannot see the difference.
type Globals struct {
	all            []Global
	byName         map[string]Global
	faultMetatable *lua.LTable // of what Raise raises
}

// NewGlobals returns a set that holds all. errorMethods are the string methods, such as
// find, that scripts may also call on what [Raise] raises.
func NewGlobals(all []Global, errorMethods []Func) *Globals {
	g := &Globals{all: all, faultMetatable: newFaultMetatable(errorMethods)}
	g.byName = make(map[string]Global, len(g.all))
	for _, global := range g.all {
		g.byName[global.Name] = global
	}
	return g
}

// FilesFirst returns [Global.FilesFirst] of the predefined global name.
func (vm *VM) FilesFirst(name string) bool { return vm.host.Globals.byName[name].FilesFirst }

// Uses reports whether a chunk that was loaded can reach the predefined global name. Call it only from Lua.
func (vm *VM) Uses(name string) bool {
	_, defined := vm.defined[name]
	return defined
}

// Define makes the predefined global name, if there is one, and returns its original value.
func (vm *VM) Define(L *lua.LState, name string) lua.LValue {
	if value, ok := vm.defined[name]; ok {
		return value
	}
	global, ok := vm.host.Globals.byName[name]
	if !ok {
		return lua.LNil
	}
	value := global.Make(L)
	vm.defined[name] = value
	vm.root.G.Global.RawSetString(name, value)
	switch name {
	case "_G", "getfenv", "module", "package": // these reach globals without naming them
		for _, global := range vm.host.Globals.all {
			vm.Define(L, global.Name)
		}
	case "getmetatable": // which reaches the string library
		vm.Define(L, "string")
	}
	return value
}
