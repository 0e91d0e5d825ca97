package lua

import (
	"context"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51"
)

func sleepModule() module { return module{name: "sleep", call: sleep} }

func sleep(L *glua.LState) int {
	duration, ok := asDuration(L.Get(1))
	if !ok {
		lua51.ArgError(L, 1, "%s expected, got %s", aDuration, lua51.Inspect(L.Get(1)))
	}
	block(L, func(ctx context.Context) error {
		select {
		case <-time.After(duration):
		case <-ctx.Done():
		}
		return nil
	})
	lua51.CheckInterrupt(L)
	return 0
}
