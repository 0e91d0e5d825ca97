package lua

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func argModule() module {
	return module{name: "arg", value: func(r *run) glua.LValue {
		arg := vm.NewTable(len(r.env.Args), 1)
		arg.RawSetInt(0, glua.LString(r.name))
		for _, word := range r.env.Args {
			arg.Append(glua.LString(word))
		}
		arg.RawSetString("params", toLua(r.env.Params))
		return arg
	}}
}

// toLua converts a Go value as [Env.Params] describes. It needs no lock.
func toLua(value any) glua.LValue {
	switch value := value.(type) {
	case nil:
		return glua.LNil
	case time.Duration:
		return glua.LNumber(value.Seconds())
	case *Script:
		if value != nil {
			return value.asFunction()
		}
	case Func:
		return wrapFunc(value)
	case platform.Hook:
		return hookFunction(value)
	}
	v := reflect.ValueOf(value)
	switch v.Kind() {
	case reflect.String:
		return glua.LString(v.String())
	case reflect.Bool:
		return glua.LBool(v.Bool())
	case reflect.Pointer:
		if v.IsNil() {
			return glua.LNil
		}
		return toLua(v.Elem().Interface())
	case reflect.Slice, reflect.Array:
		table := vm.NewTable(v.Len(), 0)
		for i := range v.Len() {
			table.RawSetInt(i+1, toLua(v.Index(i).Interface()))
		}
		return table
	case reflect.Map:
		return mapToLua(v)
	case reflect.Struct:
		return structToLua(v)
	}
	if number := reflect.TypeFor[float64](); v.CanConvert(number) {
		return glua.LNumber(v.Convert(number).Float())
	}
	panic(fmt.Sprintf("a Go %T has no form in Lua", value))
}

// mapToLua sorts the keys, so that pairs gives the same order in every run.
func mapToLua(v reflect.Value) glua.LValue {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	table := vm.NewTable(0, len(keys))
	for _, key := range keys {
		table.RawSet(toLua(key.Interface()), toLua(v.MapIndex(key).Interface()))
	}
	return table
}

func structToLua(v reflect.Value) glua.LValue {
	table := vm.NewTable(0, v.NumField())
	for field, value := range v.Fields() {
		if field.IsExported() {
			table.RawSetString(cmp.Or(field.Tag.Get("lua"), strings.ToLower(field.Name)), toLua(value.Interface()))
		}
	}
	return table
}

func wrapFunc(fn Func) glua.LValue {
	if fn == nil {
		return glua.LNil
	}
	return vm.NewFunction("arg.params", func(L *glua.LState) int {
		args := make([]string, L.GetTop())
		for i := range args {
			args[i] = vm.CheckString(L, i+1)
		}
		var result any
		block(L, func(ctx context.Context) (err error) {
			result, err = fn(ctx, args...)
			return err
		})
		return vm.Return(L, toLua(result))
	})
}
