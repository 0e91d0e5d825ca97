package stdlib

import (
	"iter"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func stringLibrary() vm.Global {
	return vm.Library("string", []vm.Func{
		{Name: "byte", Call: stringByte},
		{Name: "char", Call: stringChar},
		{Name: "find", Call: stringFind},
		{Name: "format", Call: stringFormat},
		{Name: "gfind", Call: stringGmatch},
		{Name: "gmatch", Call: stringGmatch},
		{Name: "gsub", Call: stringGsub},
		{Name: "len", Call: func(L *lua.LState) int { return vm.Return(L, lua.LNumber(len(vm.CheckString(L, 1)))) }},
		{Name: "lower", Call: changeCase('A')},
		{Name: "match", Call: stringMatch},
		{Name: "rep", Call: stringRep},
		{Name: "reverse", Call: stringReverse},
		{Name: "sub", Call: func(L *lua.LState) int { return vm.Return(L, lua.LString(substring(L, vm.CheckInt(L, 2), -1))) }},
		{Name: "upper", Call: changeCase('a')},
	}, func(L *lua.LState, library *lua.LTable) {
		L.SetMetatable(lua.LString(""), vm.NewStringMetatable(library))
	})
}

// position resolves an index that counts from the end of a string if it is negative.
func position(index, length int) int {
	if index < 0 {
		return max(0, length+index+1)
	}
	return index
}

// substring returns argument 1 from first to argument 3, or else to last.
func substring(L *lua.LState, first, last int) string {
	s := vm.CheckString(L, 1)
	first, last = max(1, position(first, len(s))), min(position(vm.Opt(L, 3, vm.CheckInt, last), len(s)), len(s))
	if first > last {
		return ""
	}
	return s[first-1 : last]
}

func stringByte(L *lua.LState) int {
	first := vm.Opt(L, 2, vm.CheckInt, 1)
	part := substring(L, first, first)
	vm.Reserve(L, len(part))
	for i := range len(part) {
		L.Push(lua.LNumber(part[i]))
	}
	return len(part)
}

func stringChar(L *lua.LState) int {
	text := make([]byte, L.GetTop())
	for i := range text {
		code := vm.CheckInt(L, i+1)
		if code < 0 || code > 255 {
			vm.ArgError(L, i+1, "invalid value")
		}
		text[i] = byte(code)
	}
	return vm.Return(L, lua.LString(text))
}

// changeCase changes the 26 letters from first on, and leaves every other byte alone.
func changeCase(first byte) lua.LGFunction {
	return func(L *lua.LState) int {
		text := []byte(vm.CheckString(L, 1))
		for i, c := range text {
			if c-first < 26 {
				text[i] ^= 'a' - 'A'
			}
		}
		return vm.Return(L, lua.LString(text))
	}
}

// stringRep takes a separator as Lua 5.2 does, where 5.1 would silently ignore it.
func stringRep(L *lua.LState) int {
	s, count, separator := vm.CheckString(L, 1), vm.CheckInt(L, 2), vm.Opt(L, 3, vm.CheckString, "")
	if s += separator; count <= 0 || s == "" {
		return vm.Return(L, lua.LString(""))
	}
	if count > vm.MaxString/len(s) {
		vm.Raise(L, vm.StringTooLong())
	}
	vm.AllocateString(L, len(s)*count)
	return vm.Return(L, lua.LString(strings.Repeat(s, count)[:len(s)*count-len(separator)]))
}

func stringReverse(L *lua.LState) int {
	text := []byte(vm.CheckString(L, 1))
	slices.Reverse(text)
	return vm.Return(L, lua.LString(text))
}

// checkSearch returns the arguments of find or match, and the offset to start from.
func checkSearch(L *lua.LState) (subject, pattern string, from int) {
	subject, pattern = vm.CheckString(L, 1), vm.CheckString(L, 2)
	return subject, pattern, min(max(0, position(vm.Opt(L, 3, vm.CheckInt, 1), len(subject))-1), len(subject))
}

func stringFind(L *lua.LState) int {
	subject, pattern, from := checkSearch(L)
	if lua.LVAsBool(L.Get(4)) || !strings.ContainsAny(pattern, "^$*+?.([%-") {
		at := strings.Index(subject[from:], pattern)
		if at < 0 {
			return vm.Return(L, lua.LNil)
		}
		return vm.Return(L, lua.LNumber(from+at+1), lua.LNumber(from+at+len(pattern)))
	}
	m := newMatcher(L, subject, pattern)
	if !m.find(from) {
		return vm.Return(L, lua.LNil)
	}
	found := m.result()
	count := vm.Return(L, lua.LNumber(found.Spans[0]+1), lua.LNumber(found.Spans[1]))
	if found.Captures() > 0 {
		count += found.Push(L)
	}
	return count
}

func stringMatch(L *lua.LState) int {
	subject, pattern, from := checkSearch(L)
	m := newMatcher(L, subject, pattern)
	if !m.find(from) {
		return vm.Return(L, lua.LNil)
	}
	return m.result().Push(L)
}

func stringGmatch(L *lua.LState) int {
	subject, pattern := vm.CheckString(L, 1), vm.CheckString(L, 2)
	if strings.HasPrefix(pattern, "^") { // as an anchor it would end the loop
		pattern = "%" + pattern
	}
	m, from := newMatcher(L, subject, pattern), 0
	return vm.Return(L, vm.NewFunction("string.gmatch", func(L *lua.LState) int {
		if m.L = L; !m.find(from) {
			return 0
		}
		from = m.nextStart()
		return m.result().Push(L)
	}))
}

func stringGsub(L *lua.LState) int {
	m := newMatcher(L, vm.CheckString(L, 1), vm.CheckString(L, 2))
	return Substitute(L, m.subject, m.all())
}

func (m *matcher) all() iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for from := 0; m.find(from) && yield(m.result()) && !m.anchored; {
			from = m.nextStart()
		}
	}
}
