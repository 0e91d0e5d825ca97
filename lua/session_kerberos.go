package lua

import (
	"context"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/option/encrypt"
)

func sessionAuth(L *glua.LState) int {
	status, err := clientOf(L).Auth(vm.CheckString(L, 2), wordsFrom(L, 3)...)
	checked(L, err)
	table := vm.NewTable(0, 5)
	table.RawSetString("enabled", glua.LBool(status.Enabled))
	if status.Principal != "" {
		table.RawSetString("principal", glua.LString(status.Principal))
		table.RawSetString("host", glua.LString(status.Host))
		table.RawSetString("mutual", glua.LBool(status.Mutual))
		table.RawSetString("forwarded", glua.LBool(status.Forwarded))
	}
	return vm.Return(L, table)
}

func sessionEncrypt(L *glua.LState) int {
	session, action, words := clientOf(L), vm.CheckString(L, 2), wordsFrom(L, 3)
	var status client.EncryptStatus
	checked(L, vm.Block(L, func(ctx context.Context) (err error) {
		status, err = session.Encrypt(ctx, action, words...)
		return err
	}))
	table := vm.NewTable(0, 2)
	for _, way := range encrypt.Both() {
		if running := status.Running[way]; running != 0 {
			table.RawSetString(way.String(), glua.LString(strings.ToLower(running.String())))
		}
	}
	return vm.Return(L, table)
}
