package lua

import (
	"context"
	"io"
	"runtime/debug"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/diff"
)

func deviceUnsaved(L *glua.LState) int {
	d, running := self[*device](L), vm.Opt(L, 2, vm.CheckString, "")
	var unsaved bool
	d.drive(L, func(ctx context.Context) (err error) {
		unsaved, err = d.Unsaved(ctx, running)
		return err
	})
	return vm.Return(L, glua.LBool(unsaved))
}

// largeConfig is the size from which the memory of the readings, and then of the diff, is worth giving back at once.
const largeConfig = 4 << 20

func devicePrintDiff(L *glua.LState) int {
	volatile := self[*device](L).Platform().Syntax.Volatile
	before, after, file := vm.CheckString(L, 2), vm.CheckString(L, 3), vm.CheckString(L, 4)
	stdout := vm.Of(L).Host().Stdout
	block(L, func(context.Context) error {
		if len(after) >= largeConfig {
			debug.FreeOSMemory()
			defer debug.FreeOSMemory()
		}
		changes := diff.ComparePieces(volatile.RemoveInPieces(before), volatile.RemoveInPieces(after))
		if added, removed := changes.Count(); added+removed == 0 {
			return nil
		}
		if _, err := io.WriteString(stdout, diff.Header(file, before == "")); err != nil {
			return err
		}
		return changes.WriteUnified(stdout)
	})
	return 0
}
