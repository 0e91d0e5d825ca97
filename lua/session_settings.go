package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// negotiate waits for a call that may involve the peer, and returns its answer to Lua.
func negotiate(L *glua.LState, call func(context.Context) (bool, error)) int {
	var answer bool
	checked(L, vm.Block(L, func(ctx context.Context) (err error) {
		answer, err = call(ctx)
		return err
	}))
	return vm.Return(L, glua.LBool(answer))
}

func clientOf(L *glua.LState) *client.Session { return self[*session](L).link.Client }

func wordsFrom(L *glua.LState, first int) []string {
	var words []string
	for n := first; n <= L.GetTop(); n++ {
		words = append(words, vm.CheckString(L, n))
	}
	return words
}

func sessionMode(L *glua.LState) int {
	settings, name := clientOf(L), vm.CheckString(L, 2)
	return negotiate(L, func(ctx context.Context) (bool, error) { return settings.Mode(ctx, name) })
}

func sessionToggle(L *glua.LState) int {
	settings, name := clientOf(L), vm.CheckString(L, 2)
	var to *bool
	if on, given := L.Get(3).(glua.LBool); given {
		to = new(bool(on))
	} else if L.Get(3) != glua.LNil {
		vm.TypeError(L, 3, "boolean")
	}
	return negotiate(L, func(ctx context.Context) (bool, error) { return settings.Toggle(ctx, name, to) })
}

func sessionSet(L *glua.LState) int {
	settings, name, value := clientOf(L), vm.CheckString(L, 2), "off"
	if L.Get(3) == glua.LTrue {
		value = "on"
	} else if glua.LVAsBool(L.Get(3)) {
		value = vm.CheckString(L, 3)
	}
	checked(L, vm.Block(L, func(ctx context.Context) error { return settings.Set(ctx, name, value) }))
	return 0
}

func sessionSLC(L *glua.LState) int {
	checked(L, clientOf(L).SLC(vm.CheckString(L, 2)))
	return 0
}

func sessionEnviron(L *glua.LState) int {
	list, err := clientOf(L).Environ(vm.CheckString(L, 2), wordsFrom(L, 3)...)
	if checked(L, err); list == nil {
		return 0
	}
	exported, others := map[string]string{}, map[string]string{}
	for _, variable := range list {
		if variable.Exported {
			exported[variable.Name] = variable.Value
		} else {
			others[variable.Name] = variable.Value
		}
	}
	return vm.Return(L, toLua(exported), toLua(others))
}

func sessionControl(L *glua.LState) int {
	settings := clientOf(L)
	vm.CheckString(L, 2)
	checked(L, settings.Control(wordsFrom(L, 2)...))
	return 0
}

func sessionLogout(L *glua.LState) int { return negotiate(L, clientOf(L).Logout) }

// sides says on which ends of the connection an option is enabled.
type sides struct {
	Ours   bool
	Theirs bool
}

func sessionStatus(L *glua.LState) int {
	settings := clientOf(L)
	var status client.Status
	block(L, func(context.Context) error { status = settings.Status(); return nil })

	options := map[string]sides{}
	for _, option := range status.Local {
		options[client.OptionName(option)] = sides{Ours: true}
	}
	for _, option := range status.Remote {
		name := client.OptionName(option)
		options[name] = sides{options[name].Ours, true}
	}
	table := terminalToLua(status.Terminal)
	table.RawSetString("mode", glua.LString(status.Mode))
	table.RawSetString("options", toLua(options))
	if status.Peer != "" {
		table.RawSetString("peer", glua.LString(status.Peer))
	}
	return vm.Return(L, table)
}

// terminalToLua leaves out the fields that the peer did not report.
func terminalToLua(terminal engine.Terminal) *glua.LTable {
	table, environ := vm.NewTable(0, 7), vm.NewTable(0, len(terminal.Environ))
	for _, variable := range terminal.Environ {
		environ.RawSetString(variable.Name, glua.LString(variable.Value))
	}
	table.RawSetString("environ", environ)
	if terminal.Type != "" {
		table.RawSetString("term", glua.LString(terminal.Type))
	}
	if terminal.Cols > 0 || terminal.Rows > 0 {
		table.RawSetString("cols", glua.LNumber(terminal.Cols))
		table.RawSetString("rows", glua.LNumber(terminal.Rows))
	}
	return table
}
