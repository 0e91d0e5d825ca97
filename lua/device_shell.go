package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func deviceExec(L *glua.LState) int {
	d, command, given := self[*device](L), vm.CheckString(L, 2), checkOptions(L, 3, "answers", "timeout")
	options := driver.RunOptions{Answers: d.answers(given), Timeout: given.duration("timeout", 0)}
	var result driver.Result
	d.drive(L, func(ctx context.Context) (err error) {
		result, err = d.Exec(ctx, command, options)
		return err
	})
	return vm.Return(L, toLua(result))
}
