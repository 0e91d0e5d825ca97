package lua

import (
	"reflect"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51"
	"github.com/teltool/teltool/internal/text/suggest"
)

// funcs maps names in Lua to Go functions, in order.
type funcs = []lua51.Func

// A module is one global: a table of funcs, a function, both, or a value.
type module struct {
	name      string
	funcs     funcs
	constants []constant
	call      glua.LGFunction
	value     func(*run) glua.LValue
	classes   []class
}

// A constant is shared by all runs, so scripts must be unable to change its value.
type constant struct {
	name  string
	value glua.LValue
}

// A class shows the Go values of one type to Lua. Make one with newObject.
type class struct {
	name    string
	of      reflect.Type
	methods funcs
	fields  funcs // each is called with the object, and returns the field's value
}

type registry struct {
	globals    *lua51.Globals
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
		var globals []lua51.Global
		for _, m := range modules() {
			globals = append(globals, m.global())
			for _, c := range m.classes {
				theRegistry.metatables[c.of] = c.metatable()
			}
		}
		theRegistry.globals = lua51.NewGlobals(globals...)
	})
	return &theRegistry
}

func (m module) global() lua51.Global {
	switch {
	case m.value != nil:
		return lua51.Global{Name: m.name, Make: func(L *glua.LState) glua.LValue { return m.value(runOf(L)) }}
	case m.funcs == nil:
		return lua51.GlobalFunc(m.name, m.call)
	}
	meta := lua51.SharedMetatable(m.name, lua51.Func{Name: "__index", Call: func(L *glua.LState) int {
		raisef(L, "%w", suggest.Unknown("field", L.Get(2).String(), m.members()))
		return 0
	}})
	if m.call != nil {
		meta.RawSetString("__call", lua51.NewFunction(m.name, func(L *glua.LState) int {
			L.Remove(1) // the module itself
			return m.call(L)
		}))
	}
	return lua51.Library(m.name, m.funcs, func(_ *glua.LState, table *glua.LTable) {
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
		fn := lua51.NewFunction(c.name+":"+method.Name, method.Call)
		members[glua.LString(method.Name)] = func(L *glua.LState) int { return lua51.Return(L, fn) }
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
		return lua51.Return(L, glua.LString(text))
	}
	return lua51.SharedMetatable(c.name,
		lua51.Func{Name: "__index", Call: index}, lua51.Func{Name: "__tostring", Call: describe})
}

// newObject wraps a value whose type is some module's class. It needs no lock.
func newObject(value any) *glua.LUserData {
	return &glua.LUserData{Value: value, Metatable: registered().metatables[reflect.TypeOf(value)]}
}

// newMarker returns a constant that is equal only to itself, and prints as name.
func newMarker(name string) *glua.LUserData {
	describe := func(L *glua.LState) int { return lua51.Return(L, glua.LString(name)) }
	return &glua.LUserData{Metatable: lua51.SharedMetatable(name, lua51.Func{Name: "__tostring", Call: describe})}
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
		className, _, _ := strings.Cut(lua51.FunctionName(L), ":")
		lua51.TypeError(L, 1, className)
	}
	return object
}
