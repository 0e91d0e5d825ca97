package lua

import (
	"reflect"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/suggest"
)

// funcs maps names in Lua to Go functions, in order.
type funcs = []vm.Func

// A module is one global: a table of funcs, a function, both, or a value.
type module struct {
	name      string
	funcs     funcs
	constants []constant
	call      glua.LGFunction
	value     func(*run) glua.LValue
	classes   []class

	filesFirst bool // see vm.Global
}

// A constant is shared by all runs, so scripts must be unable to change its value.
type constant struct {
	name  string
	value glua.LValue
}

// A class exposes the Go values of one type to Lua. newObject wraps such a value.
type class struct {
	name    string
	of      reflect.Type
	methods funcs
	fields  funcs // each is called with the object, and returns the field's value
}

type registry struct {
	globals    *vm.Globals
	metatables map[reflect.Type]*glua.LTable
}

// Not a sync.OnceValue, whose initializer would depend on itself through the bindings.
var (
	registerOnce sync.Once
	theRegistry  registry
)

func registered() *registry {
	registerOnce.Do(func() {
		theRegistry.metatables = map[reflect.Type]*glua.LTable{}
		var globals []vm.Global
		for _, m := range modules() {
			global := m.global()
			global.FilesFirst = m.filesFirst
			globals = append(globals, global)
			for _, c := range m.classes {
				theRegistry.metatables[c.of] = c.metatable()
			}
		}
		theRegistry.globals = stdlib.Globals(globals...)
	})
	return &theRegistry
}

func (m module) global() vm.Global {
	switch {
	case m.value != nil:
		return vm.Global{Name: m.name, Make: func(L *glua.LState) glua.LValue { return m.value(runOf(L)) }}
	case m.funcs == nil:
		return vm.GlobalFunc(m.name, m.call)
	}
	meta := vm.SharedMetatable(m.name, vm.Func{Name: "__index", Call: func(L *glua.LState) int {
		raisef(L, "%w", suggest.Unknown("field", L.Get(2).String(), m.members()))
		return 0
	}})
	if m.call != nil {
		meta.RawSetString("__call", vm.NewFunction(m.name, func(L *glua.LState) int {
			L.Remove(1) // the module itself
			return m.call(L)
		}))
	}
	return vm.Library(m.name, m.funcs, func(_ *glua.LState, table *glua.LTable) {
		for _, c := range m.constants {
			table.RawSetString(c.name, c.value)
		}
		table.Metatable = meta
	})
}

func (m module) members() []string {
	members := namesOf(m.funcs)
	for _, c := range m.constants {
		members = append(members, c.name)
	}
	return members
}

func (c class) members() []string { return append(namesOf(c.methods), namesOf(c.fields)...) }

func namesOf(list funcs) []string {
	names := make([]string, len(list))
	for i, f := range list {
		names[i] = f.Name
	}
	return names
}

func (c class) metatable() *glua.LTable {
	members := make(map[glua.LValue]glua.LGFunction, len(c.methods)+len(c.fields))
	for _, method := range c.methods {
		fn := vm.NewFunction(c.name+":"+method.Name, method.Call)
		members[glua.LString(method.Name)] = func(L *glua.LState) int { return vm.Return(L, fn) }
	}
	for _, field := range c.fields {
		members[glua.LString(field.Name)] = field.Call
	}
	index := func(L *glua.LState) int {
		member, ok := members[L.Get(2)]
		if !ok {
			raisef(L, "%w", suggest.Unknown("method", L.Get(2).String(), c.members()))
		}
		return member(L)
	}
	describe := func(L *glua.LState) int {
		text := c.name
		if value, ok := objectOf[interface{ String() string }](L.Get(1)); ok {
			text += ": " + value.String()
		}
		return vm.Return(L, glua.LString(text))
	}
	return vm.SharedMetatable(c.name,
		vm.Func{Name: "__index", Call: index}, vm.Func{Name: "__tostring", Call: describe})
}

// newObject wraps a value whose type is some module's class. It needs no lock.
func newObject(value any) *glua.LUserData {
	return &glua.LUserData{Value: value, Metatable: registered().metatables[reflect.TypeOf(value)]}
}

// newMarker returns a constant that is equal only to itself, and prints as name.
func newMarker(name string) *glua.LUserData {
	describe := func(L *glua.LState) int { return vm.Return(L, glua.LString(name)) }
	return &glua.LUserData{Metatable: vm.SharedMetatable(name, vm.Func{Name: "__tostring", Call: describe})}
}

// objectOf returns the T that value wraps, if it does.
func objectOf[T any](value glua.LValue) (T, bool) {
	var wrapped any
	if object, ok := value.(*glua.LUserData); ok {
		wrapped = object.Value
	}
	t, ok := wrapped.(T)
	return t, ok
}

// self returns the object that a method was called on.
func self[T any](L *glua.LState) T {
	object, ok := objectOf[T](L.Get(1))
	if !ok {
		className, _, _ := strings.Cut(vm.FunctionName(L), ":")
		vm.TypeError(L, 1, className)
	}
	return object
}
