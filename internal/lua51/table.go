package lua51

import (
	"sort"

	lua "github.com/yuin/gopher-lua"
)

func tableLibrary() Global {
	return Library("table", []Func{
		{"concat", tableConcat},
		{"foreach", tableForeach},
		{"foreachi", tableForeachi},
		{"getn", func(L *lua.LState) int { return Return(L, lua.LNumber(lengthOf(CheckTable(L, 1)))) }},
		{"insert", tableInsert},
		{"maxn", tableMaxn},
		{"remove", tableRemove},
		{"sort", tableSort},
		{"unpack", baseUnpack},
	}, nil)
}

func tableConcat(L *lua.LState) int {
	table, separator := CheckTable(L, 1), Opt(L, 2, CheckString, "")
	first, last := Opt(L, 3, CheckInt, 1), Opt(L, 4, CheckInt, lengthOf(table))
	out := Buffer{L: L}
	for i := first; i <= last; i++ {
		text, ok := AsString(item(table, i))
		if !ok {
			raisef(L, "invalid value (%s) at index %d in table for 'concat'", item(table, i).Type(), i)
		}
		if out.Add(text); i < last {
			out.Add(separator)
		}
	}
	return Return(L, out.Value())
}

func tableForeach(L *lua.LState) int {
	table, visit := CheckTable(L, 1), CheckFunction(L, 2)
	for key, value := range Pairs(table) {
		if result := Call(L, visit, key, value); result != lua.LNil {
			return Return(L, result)
		}
	}
	return 0
}

func tableForeachi(L *lua.LState) int {
	table, visit := CheckTable(L, 1), CheckFunction(L, 2)
	for i := range lengthOf(table) {
		if result := Call(L, visit, lua.LNumber(i+1), item(table, i+1)); result != lua.LNil {
			return Return(L, result)
		}
	}
	return 0
}

func tableInsert(L *lua.LState) int {
	table := CheckTable(L, 1)
	end := lengthOf(table) + 1
	at := end
	if L.GetTop() == 3 {
		at = CheckInt(L, 2)
	} else if L.GetTop() != 2 {
		raisef(L, "wrong number of arguments to 'insert'")
	}
	for i := end; i > at; i-- {
		checkInterruptAt(L, i)
		table.RawSetInt(i, item(table, i-1))
	}
	table.RawSetInt(at, L.Get(-1))
	return 0
}

func tableRemove(L *lua.LState) int {
	table := CheckTable(L, 1)
	end := lengthOf(table)
	at := Opt(L, 2, CheckInt, end)
	if at < 1 || at > end {
		return 0
	}
	if end < lua.MaxArrayIndex {
		return Return(L, table.Remove(at))
	}
	removed := item(table, at)
	for i := at; i <= end; i++ {
		checkInterruptAt(L, i)
		table.RawSetInt(i, item(table, i+1))
	}
	return Return(L, removed)
}

func tableMaxn(L *lua.LState) int {
	var highest lua.LNumber
	for key := range Pairs(CheckTable(L, 1)) {
		if n, ok := key.(lua.LNumber); ok {
			highest = max(highest, n)
		}
	}
	return Return(L, highest)
}

// tableSort sorts a copy, so that an error or a bad comparison loses no item.
func tableSort(L *lua.LState) int {
	table, before := CheckTable(L, 1), Opt(L, 2, CheckFunction, nil)
	var items []lua.LValue
	for i := range lengthOf(table) {
		items = append(items, item(table, i+1))
	}
	comparisons := 0
	sort.Slice(items, func(i, j int) bool {
		comparisons++
		if checkInterruptAt(L, comparisons); before == nil {
			return L.LessThan(items[i], items[j])
		}
		return lua.LVAsBool(Call(L, before, items[i], items[j]))
	})
	for i, value := range items {
		table.RawSetInt(i+1, value)
	}
	return 0
}
