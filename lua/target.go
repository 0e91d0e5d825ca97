package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func targetModule() module {
	return module{name: "target", value: func(r *run) glua.LValue {
		if r.env.Target == nil {
			return glua.LNil
		}
		return r.targetTable(r.env.Target)
	}}
}

func inventoryModule() module {
	return module{name: "inventory", filesFirst: true, funcs: funcs{{Name: "get", Call: inventoryGet}}}
}

func inventoryGet(L *glua.LState) int {
	r, name := runOf(L), vm.CheckString(L, 1)
	if r.env.Inventory == nil {
		raisef(L, "there is no inventory; name one with --inventory")
	}
	var target *Target
	err := vm.Block(L, func(ctx context.Context) (err error) {
		target, err = r.env.Inventory(ctx, name)
		return err
	})
	if err != nil {
		raisef(L, "%w", err)
	}
	r.secrets.Add(target.Password, target.Enable)
	return vm.Return(L, r.targetTable(target))
}

func (r *run) targetTable(t *Target) *glua.LTable {
	target := vm.NewTable(0, 8)
	for _, field := range [...][2]string{
		{"name", t.Name}, {"host", t.Host}, {"platform", t.Platform},
		{"username", t.Username}, {"password", t.Password}, {"enable", t.Enable},
	} {
		if field[1] != "" {
			target.RawSetString(field[0], glua.LString(field[1]))
		}
	}
	if t.Port != 0 {
		target.RawSetString("port", glua.LNumber(t.Port))
	}
	target.RawSetString("vars", toLua(t.Vars))
	r.addLogins(target, t.Logins)
	return target
}
