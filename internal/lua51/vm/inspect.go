package vm

import (
	"iter"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/text/secret"
)

// What Inspect shows of a large value.
const (
	inspectBytes = 2000
	inspectDepth = 4
)

// Pairs yields a table's contents in the order of Lua's pairs.
func Pairs(table *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		key, value := table.Next(lua.LNil)
		for key != lua.LNil && yield(key, value) {
			key, value = Next(table, key)
		}
	}
}

// Inspect shows a value in a message: on one line, shortened, and without calling Lua.
func Inspect(value lua.LValue) string { return InspectMasked(value, nil) }

// InspectMasked is [Inspect] that masks secrets, before quoting or shortening can change them.
func InspectMasked(value lua.LValue, secrets *secret.Set) string {
	out := inspector{secrets: secrets}
	out.value(value, inspectDepth)
	return out.String()
}

type inspector struct {
	strings.Builder
	secrets *secret.Set
}

func (out *inspector) value(value lua.LValue, depth int) {
	switch value := value.(type) {
	case lua.LString:
		text := out.secrets.Mask(string(value))
		out.WriteString(strconv.Quote(text[:min(len(text), inspectBytes)]))
		if len(text) > inspectBytes {
			out.WriteString("... (" + strconv.Itoa(len(value)) + " bytes)")
		}
	case lua.LNumber:
		out.WriteString(FormatNumber(float64(value)))
	case *lua.LTable:
		out.table(value, depth)
	default:
		out.WriteString(value.String())
	}
}

func (out *inspector) table(table *lua.LTable, depth int) {
	out.WriteByte('{')
	count := 0
	for key, value := range Pairs(table) {
		if count++; count > 1 {
			out.WriteString(", ")
		}
		if depth == 0 || out.Len() > inspectBytes {
			out.WriteString("...")
			break
		}
		if name, ok := key.(lua.LString); ok {
			out.WriteString(string(name) + " = ")
		} else if key != lua.LNumber(count) {
			out.WriteByte('[')
			out.value(key, depth-1)
			out.WriteString("] = ")
		}
		out.value(value, depth-1)
	}
	out.WriteByte('}')
}
