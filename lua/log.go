package lua

import (
	"io"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func logModule() module {
	return module{name: "log", call: logger(""), funcs: funcs{
		{Name: "debug", Call: logDebug},
		{Name: "info", Call: logger("")},
		{Name: "warn", Call: logger("warning: ")},
		{Name: "error", Call: logger("error: ")},
	}}
}

func logDebug(L *glua.LState) int {
	if !runOf(L).env.Verbose {
		return 0
	}
	return logger("debug: ")(L)
}

func logger(prefix string) glua.LGFunction {
	return func(L *glua.LState) int {
		r, words := runOf(L), make([]string, L.GetTop())
		for i := range words {
			value := L.Get(i + 1)
			if value.Type() == glua.LTTable && L.GetMetaField(value, "__tostring") == glua.LNil {
				words[i] = vm.InspectMasked(value, r.secrets)
			} else {
				words[i] = vm.ToString(L, value)
			}
		}
		// A log line that cannot be written does not fail the script.
		_, _ = io.WriteString(r.env.Stderr, prefix+r.secrets.Mask(strings.Join(words, " "))+"\n")
		return 0
	}
}
