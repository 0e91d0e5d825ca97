package vm

import (
	"math"
	"sort"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// limitArrays runs when the first VM is made. gopher-lua has this setting only for
// the whole process, so a program that runs no script keeps the default.
//
// A table keeps every positive index below MaxArrayIndex in one array, so by
// default t[50331648] = true, an ordinary interface index, would take 768 MiB.
// Higher indexes go to the table's hash, where Length still finds them.
var limitArrays = sync.OnceFunc(func() { lua.MaxArrayIndex = 1 << 20 })

// Item returns table[i]. RawGetInt alone misses what is not in the array.
func Item(table *lua.LTable, i int) lua.LValue {
	if i < 1 || i >= lua.MaxArrayIndex {
		return table.RawGet(lua.LNumber(i))
	}
	return table.RawGetInt(i)
}

// Length returns #table.
func Length(table *lua.LTable) int {
	n := table.Len()
	if n < lua.MaxArrayIndex-1 {
		// Len walks over the nils that end the array, which would make a stack
		// take quadratic time. So put a marker after the last item, and
		// remove values from the end until the marker is gone.
		table.RawSetInt(n+1, lua.LTrue)
		for dropped := lua.LNil; dropped == lua.LNil; {
			dropped = table.Remove(0)
		}
		return n
	}
	beyond := 1
	for Item(table, n+beyond) != lua.LNil && beyond < math.MaxInt>>3 {
		beyond *= 2
	}
	return n + sort.Search(beyond, func(i int) bool { return Item(table, n+i+1) == lua.LNil })
}

// Next replaces table.Next, which wrongly skips a field if the array has shrunk past key.
func Next(table *lua.LTable, key lua.LValue) (lua.LValue, lua.LValue) {
	if n, ok := key.(lua.LNumber); ok && n >= 1 && n < lua.LNumber(lua.MaxArrayIndex) &&
		float64(n) == math.Trunc(float64(n)) && table.RawGet(key) == lua.LNil {
		if key = min(n, lua.LNumber(table.Len())); key == lua.LNumber(0) {
			key = lua.LNil
		}
	}
	return table.Next(key)
}
