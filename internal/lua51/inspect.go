package lua51

import (
	"iter"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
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
			key, value = table.Next(key)
		}
	}
}

// Inspect shows a value in a message: on one line, shortened, and without calling Lua.
func Inspect(value lua.LValue) string {
	var out strings.Builder
	inspect(&out, value, inspectDepth)
	return out.String()
}

func inspect(out *strings.Builder, value lua.LValue, depth int) {
	switch value := value.(type) {
	case lua.LString:
		out.WriteString(strconv.Quote(string(value[:min(len(value), inspectBytes)])))
		if len(value) > inspectBytes {
			out.WriteString("... (" + strconv.Itoa(len(value)) + " bytes)")
		}
	case lua.LNumber:
		out.WriteString(FormatNumber(float64(value)))
	case *lua.LTable:
		inspectTable(out, value, depth)
	default:
		out.WriteString(value.String())
	}
}

func inspectTable(out *strings.Builder, table *lua.LTable, depth int) {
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
			inspect(out, key, depth-1)
			out.WriteString("] = ")
		}
		inspect(out, value, depth-1)
	}
	out.WriteByte('}')
}
