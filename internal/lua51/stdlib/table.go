package stdlib

import (
	"sort"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func tableLibrary() vm.Global {
	return vm.Library("table", []vm.Func{
		{Name: "concat", Call: tableConcat},
		{Name: "foreach", Call: tableForeach},
		{Name: "foreachi", Call: tableForeachi},
		{Name: "getn", Call: func(L *lua.LState) int { return vm.Return(L, lua.LNumber(vm.Length(vm.CheckTable(L, 1)))) }},
		{Name: "insert", Call: tableInsert},
		{Name: "maxn", Call: tableMaxn},
		{Name: "remove", Call: tableRemove},
		{Name: "sort", Call: tableSort},
		{Name: "unpack", Call: baseUnpack},
	}, nil)
}

func tableConcat(L *lua.LState) int {
	table, separator := vm.CheckTable(L, 1), vm.Opt(L, 2, vm.CheckString, "")
	first, last := vm.Opt(L, 3, vm.CheckInt, 1), vm.Opt(L, 4, vm.CheckInt, vm.Length(table))
	out := vm.Buffer{L: L}
	for i := first; i <= last; i++ {
		text, ok := vm.AsString(vm.Item(table, i))
		if !ok {
			vm.Raisef(L, "invalid value (%s) at index %d in table for 'concat'", vm.Item(table, i).Type(), i)
		}
		if out.Add(text); i < last {
			out.Add(separator)
		}
	}
	return vm.Return(L, out.Value())
}

func tableForeach(L *lua.LState) int {
	table, visit := vm.CheckTable(L, 1), vm.CheckFunction(L, 2)
	for key, value := range vm.Pairs(table) {
		if result := vm.Call(L, visit, key, value); result != lua.LNil {
			return vm.Return(L, result)
		}
	}
	return 0
}

func tableForeachi(L *lua.LState) int {
	table, visit := vm.CheckTable(L, 1), vm.CheckFunction(L, 2)
	for i := range vm.Length(table) {
		if result := vm.Call(L, visit, lua.LNumber(i+1), vm.Item(table, i+1)); result != lua.LNil {
			return vm.Return(L, result)
		}
	}
	return 0
}

func tableInsert(L *lua.LState) int {
	table := vm.CheckTable(L, 1)
	end := vm.Length(table) + 1
	at := end
	if L.GetTop() == 3 {
		at = vm.CheckInt(L, 2)
	} else if L.GetTop() != 2 {
		vm.Raisef(L, "wrong number of arguments to 'insert'")
	}
	for i := end; i > at; i-- {
		checkInterruptAt(L, i)
		table.RawSetInt(i, vm.Item(table, i-1))
	}
	table.RawSetInt(at, L.Get(-1))
	return 0
}

func tableRemove(L *lua.LState) int {
	table := vm.CheckTable(L, 1)
	end := vm.Length(table)
	at := vm.Opt(L, 2, vm.CheckInt, end)
	if at < 1 || at > end {
		return 0
	}
	if end < lua.MaxArrayIndex {
		return vm.Return(L, table.Remove(at))
	}
	removed := vm.Item(table, at)
	for i := at; i <= end; i++ {
		checkInterruptAt(L, i)
		table.RawSetInt(i, vm.Item(table, i+1))
	}
	return vm.Return(L, removed)
}

func tableMaxn(L *lua.LState) int {
	var highest lua.LNumber
	for key := range vm.Pairs(vm.CheckTable(L, 1)) {
		if n, ok := key.(lua.LNumber); ok {
			highest = max(highest, n)
		}
	}
	return vm.Return(L, highest)
}

// tableSort sorts a copy, so that an error or a bad comparison loses no item.
func tableSort(L *lua.LState) int {
	table, before := vm.CheckTable(L, 1), vm.Opt(L, 2, vm.CheckFunction, nil)
	var items []lua.LValue
	for i := range vm.Length(table) {
		items = append(items, vm.Item(table, i+1))
	}
	comparisons := 0
	sort.Slice(items, func(i, j int) bool {
		comparisons++
		if checkInterruptAt(L, comparisons); before == nil {
			return L.LessThan(items[i], items[j])
		}
		return lua.LVAsBool(vm.Call(L, before, items[i], items[j]))
	})
	for i, value := range items {
		table.RawSetInt(i+1, value)
	}
	return 0
}

// checkInterruptAt calls CheckInterrupt every 1,024 steps, for a loop whose steps are short.
func checkInterruptAt(L *lua.LState, step int) {
	if step%1024 == 0 {
		vm.CheckInterrupt(L)
	}
}
