package lua51

import (
	"math"
	"sort"

	lua "github.com/yuin/gopher-lua"
)

// A table keeps every positive index below MaxArrayIndex in one array, so by
// default t[50331648] = true, an ordinary interface index, would take 768 MiB.
// Higher indexes go to the table's hash, where lengthOf follows them.
func init() { lua.MaxArrayIndex = 1 << 20 }

// item returns table[i]. RawGetInt alone misses what is not in the array.
func item(table *lua.LTable, i int) lua.LValue {
	if i < 1 || i >= lua.MaxArrayIndex {
		return table.RawGet(lua.LNumber(i))
	}
	return table.RawGetInt(i)
}

// lengthOf returns #table.
func lengthOf(table *lua.LTable) int {
	n := table.Len()
	if n < lua.MaxArrayIndex-1 {
		// Len walks over the nils that end the array, which would make a stack
		// take quadratic time. So drop them, down to a marker.
		table.RawSetInt(n+1, lua.LTrue)
		for dropped := lua.LNil; dropped == lua.LNil; {
			dropped = table.Remove(0)
		}
		return n
	}
	beyond := 1
	for item(table, n+beyond) != lua.LNil && beyond < math.MaxInt>>3 {
		beyond *= 2
	}
	return n + sort.Search(beyond, func(i int) bool { return item(table, n+i+1) == lua.LNil })
}

// nextOf is table.Next, which skips a field if the array has shrunk past key.
func nextOf(table *lua.LTable, key lua.LValue) (lua.LValue, lua.LValue) {
	if n, ok := key.(lua.LNumber); ok && n >= 1 && n < lua.LNumber(lua.MaxArrayIndex) &&
		float64(n) == math.Trunc(float64(n)) && table.RawGet(key) == lua.LNil {
		if key = min(n, lua.LNumber(table.Len())); key == lua.LNumber(0) {
			key = lua.LNil
		}
	}
	return table.Next(key)
}

func baseNext(L *lua.LState) int {
	key, value := nextOf(CheckTable(L, 1), L.Get(2))
	if key == lua.LNil {
		return Return(L, lua.LNil)
	}
	return Return(L, key, value)
}

func baseUnpack(L *lua.LState) int {
	table := CheckTable(L, 1)
	first, last := Opt(L, 2, CheckInt, 1), Opt(L, 3, CheckInt, lengthOf(table))
	reserve(L, last-first+1)
	for i := first; i <= last; i++ {
		L.Push(item(table, i))
	}
	return max(0, last-first+1)
}
