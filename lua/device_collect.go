package lua

import (
	"context"
	"strconv"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/collect"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// deviceCollect returns a table's rows, and its columns.
func deviceCollect(L *glua.LState) int {
	d := self[*device](L)
	table, err := collect.Find(vm.CheckString(L, 2))
	checked(L, err)
	options := driver.RunOptions{Timeout: checkOptions(L, 3, "timeout").duration("timeout", 0)}
	source := collect.Device{
		Platforms:  append([]string{d.Platform().Name}, platform.Of(d.Platform()).Names()...),
		PromptName: d.Platform().Prompt.Group(d.Prompt(), "name"),
		Run:        func(ctx context.Context, command string) (string, error) { return d.Run(ctx, command, options) },
		Warn:       runOf(L).warn,
	}
	var found []collect.Row
	d.drive(L, func(ctx context.Context) (err error) {
		found, err = table.Collect(ctx, source)
		return err
	})
	rows := vm.NewTable(len(found), 0)
	for _, cells := range found {
		row := vm.NewTable(0, len(table.Columns))
		for _, column := range table.Columns {
			if seconds, err := strconv.ParseFloat(cells[column], 64); column == "uptime" && err == nil {
				row.RawSetString(column, glua.LNumber(seconds))
			} else if cells[column] != "" {
				row.RawSetString(column, glua.LString(cells[column]))
			}
		}
		rows.Append(row)
	}
	return vm.Return(L, rows, toLua(table.Columns))
}
