package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/learn"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func deviceLearn(L *glua.LState) int {
	d, command := self[*device](L), checkOptions(L, 2, "command").string("command", "")
	if name := d.Platform().Name; name != platform.Generic {
		raisef(L, `learn starts from platform "generic", but the device was opened as %q`, name)
	}
	var learnt learn.Result
	d.drive(L, func(ctx context.Context) (err error) {
		learnt, err = learn.Platform(ctx, d.Device.Device, command)
		return err
	})
	result, doubts := L.NewTable(), L.NewTable()
	for _, doubt := range learnt.Doubts {
		doubts.Append(glua.LString(doubt))
	}
	result.RawSetString("file", glua.LString(learnt.File))
	result.RawSetString("config", glua.LString(learnt.Config))
	result.RawSetString("doubts", doubts)
	return vm.Return(L, result)
}
