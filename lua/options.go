package lua

import (
	"math"
	"slices"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/suggest"
)

// options reads a table of named options. Its methods raise an error that names
// the running function and the option, and return fallback for one that is absent.
type options struct {
	L     *glua.LState
	table *glua.LTable // nil if there is none
}

// checkOptions returns argument n, which is nil or a table with only the given names.
func checkOptions(L *glua.LState, n int, names ...string) options {
	return newOptions(L, vm.Opt(L, n, vm.CheckTable, nil), names...)
}

// newOptions checks that table, which may be nil, has only the given names.
func newOptions(L *glua.LState, table *glua.LTable, names ...string) options {
	if table != nil {
		for key := range vm.Pairs(table) {
			if !slices.Contains(names, key.String()) {
				raisef(L, "%w", suggest.Unknown("option", key.String(), names))
			}
		}
	}
	return options{L, table}
}

func (o options) value(name string) glua.LValue {
	if o.table == nil {
		return glua.LNil
	}
	return o.table.RawGetString(name)
}

func option[T any](o options, name string, fallback T, wanted string, convert func(glua.LValue) (T, bool)) T {
	value := o.value(name)
	if value == glua.LNil {
		return fallback
	}
	converted, ok := convert(value)
	if !ok {
		got := "a " + value.Type().String() // a string may be a secret
		if value.Type() == glua.LTNumber {
			got = vm.Inspect(value)
		}
		raisef(o.L, "option %q must be %s, not %s", name, wanted, got)
	}
	return converted
}

func (o options) string(name, fallback string) string {
	return option(o, name, fallback, "a string", vm.AsString)
}

func (o options) bool(name string, fallback bool) bool {
	return option(o, name, fallback, "true or false", func(value glua.LValue) (bool, bool) {
		return value == glua.LTrue, value.Type() == glua.LTBool
	})
}

func (o options) int(name string, fallback int) int {
	return option(o, name, fallback, "a whole number", func(value glua.LValue) (int, bool) {
		x, ok := vm.AsNumber(value)
		return int(x), ok && x == float64(int(x))
	})
}

func (o options) duration(name string, fallback time.Duration) time.Duration {
	return option(o, name, fallback, durationDescription, asDuration)
}

const durationDescription = `seconds or a duration such as "500ms"`

// asDuration converts seconds, or a string such as "1m30s". math.huge becomes about 146 years.
func asDuration(value glua.LValue) (time.Duration, bool) {
	if seconds, ok := vm.AsNumber(value); ok {
		return time.Duration(min(seconds*float64(time.Second), math.MaxInt64/2)), seconds >= 0
	}
	text, _ := vm.AsString(value)
	duration, err := time.ParseDuration(text)
	return duration, err == nil && duration >= 0
}
