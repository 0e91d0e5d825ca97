package lua

import (
	"context"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

func sleepModule() module { return module{name: "sleep", call: sleep} }

func sleep(L *glua.LState) int {
	duration, ok := asDuration(L.Get(1))
	if !ok {
		vm.ArgError(L, 1, "%s expected, got %s", durationDescription, vm.Inspect(L.Get(1)))
	}
	block(L, func(ctx context.Context) error {
		select {
		case <-time.After(duration):
		case <-ctx.Done():
		}
		return nil
	})
	vm.CheckInterrupt(L)
	return 0
}
