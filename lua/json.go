package lua

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

const maxJSONDepth = 200

var (
	jsonNull = sync.OnceValue(func() *glua.LUserData { return newMarker("null") })
	// jsonObject marks a table that is {} rather than [] when empty.
	jsonObject = sync.OnceValue(func() *glua.LTable { return vm.SharedMetatable("json.object") })
)

func jsonModule() module {
	return module{
		name: "json",
		funcs: funcs{
			{Name: "encode", Call: jsonEncode},
			{Name: "decode", Call: jsonDecode},
			{Name: "object", Call: func(L *glua.LState) int { return vm.Return(L, fromJSON(map[string]any{})) }},
		},
		constants: []constant{{"null", jsonNull()}},
	}
}

func jsonDecode(L *glua.LState) int {
	text := strings.TrimPrefix(vm.CheckString(L, 1), "\uFEFF")
	vm.Allocate(L, decodedSize(text))
	var decoded any
	err := json.Unmarshal([]byte(text), &decoded)
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := text[:max(0, bad.Offset-1)]
		raisef(L, "line %d, column %d: %w", strings.Count(before, "\n")+1, len(before)-strings.LastIndexByte(before, '\n'), err)
	}
	if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		raisef(L, "%.60s is out of range", bad.Value)
	}
	raiseIf(L, err)
	return vm.Return(L, fromJSON(decoded))
}

// decodedSize estimates the memory that decoding text takes. Three bytes of JSON can make a table.
func decodedSize(text string) int64 {
	const perValue, perTable = 80, 300
	size, inString := 2*int64(len(text)), false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
		case inString:
		case c == '{', c == '[':
			size += perTable
		case c == ',', c == ':':
			size += perValue
		}
	}
	return size
}

func fromJSON(decoded any) glua.LValue {
	switch decoded := decoded.(type) {
	case nil:
		return jsonNull()
	case []any:
		table := vm.NewTable(len(decoded), 0)
		for i, item := range decoded {
			table.RawSetInt(i+1, fromJSON(item))
		}
		return table
	case map[string]any:
		table := vm.NewTable(0, len(decoded))
		for _, key := range slices.Sorted(maps.Keys(decoded)) {
			table.RawSetString(key, fromJSON(decoded[key]))
		}
		if len(decoded) == 0 {
			table.Metatable = jsonObject()
		}
		return table
	}
	return toLua(decoded)
}

func jsonEncode(L *glua.LState) int {
	const maxIndent = 16
	indent := checkOptions(L, 2, "indent").int("indent", 0)
	if indent < 0 || indent > maxIndent {
		raisef(L, `option "indent" must be from 0 to %d, not %d`, maxIndent, indent)
	}
	return vm.Return(L, encodeJSON(L, L.Get(1), indent))
}

func encodeJSON(L *glua.LState, value glua.LValue, indent int) glua.LString {
	e := &jsonEncoder{out: vm.Buffer{L: L}, indent: strings.Repeat(" ", indent)}
	e.scalars = json.NewEncoder(e)
	e.scalars.SetEscapeHTML(false)
	e.value(value)
	return e.out.Value()
}

type jsonEncoder struct {
	out     vm.Buffer
	scalars *json.Encoder
	indent  string
	parents []*glua.LTable
	path    []string // the current key in each of parents
}

// Write receives the output of e.scalars.
func (e *jsonEncoder) Write(line []byte) (int, error) {
	e.out.Add(strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}

func (e *jsonEncoder) refuse(what string) {
	if len(e.path) > 0 {
		what += " at " + strings.Join(e.path, ".")
	}
	raisef(e.out.L, "JSON cannot hold %s", what)
}

func (e *jsonEncoder) value(value glua.LValue) {
	switch v := value.(type) {
	case *glua.LTable:
		e.table(v)
	case glua.LString, glua.LBool:
		raiseIf(e.out.L, e.scalars.Encode(v))
	case glua.LNumber:
		if math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
			e.refuse(vm.Inspect(v))
		}
		raiseIf(e.out.L, e.scalars.Encode(v))
	default:
		if value != glua.LNil && value != jsonNull() {
			e.refuse("a " + value.Type().String())
		}
		e.out.Add("null")
	}
}

type jsonMember struct {
	name  string
	value glua.LValue
}

func (e *jsonEncoder) table(table *glua.LTable) {
	vm.CheckInterrupt(e.out.L)
	if slices.Contains(e.parents, table) {
		e.refuse("a table that contains itself")
	}
	depth := len(e.parents)
	if depth == maxJSONDepth {
		raisef(e.out.L, "%w", fault.Errorf(fault.Limit, "tables are more than %d deep", maxJSONDepth))
	}
	members, isList := e.members(table)
	opening, closing := "{", "}"
	if isList {
		opening, closing = "[", "]"
	}
	e.out.Add(opening)
	for i, member := range members {
		if i > 0 {
			e.out.Add(",")
		}
		e.newLine(depth + 1)
		if !isList {
			e.value(glua.LString(member.name))
			e.out.Add(": "[:min(2, 1+len(e.indent))])
		}
		e.parents, e.path = append(e.parents, table), append(e.path, member.name)
		e.value(member.value)
		e.parents, e.path = e.parents[:depth], e.path[:depth]
	}
	if len(members) > 0 {
		e.newLine(depth)
	}
	e.out.Add(closing)
}

// members returns a list in order, and any other table sorted by key.
func (e *jsonEncoder) members(table *glua.LTable) (members []jsonMember, isList bool) {
	for key, value := range vm.Pairs(table) {
		name, ok := vm.AsString(key)
		if !ok {
			e.refuse("a " + key.Type().String() + " as a key")
		}
		members = append(members, jsonMember{name, value})
	}
	isList = len(members) > 0 || table.Metatable != jsonObject()
	for i := 0; isList && i < len(members); i++ {
		isList = table.RawGet(glua.LNumber(i+1)) != glua.LNil
	}
	if isList {
		for i := range members {
			members[i].value = table.RawGet(glua.LNumber(i + 1))
		}
		return members, true
	}
	slices.SortFunc(members, func(a, b jsonMember) int { return strings.Compare(a.name, b.name) })
	for i := 1; i < len(members); i++ {
		if members[i].name == members[i-1].name {
			e.refuse("both a number and a string as the key " + members[i].name)
		}
	}
	return members, false
}

func (e *jsonEncoder) newLine(depth int) {
	if e.indent != "" {
		e.out.Add("\n" + strings.Repeat(e.indent, depth))
	}
}
