package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/option/comport"
)

// sessionSerial changes the settings that it is given or, given none, returns them all.
func sessionSerial(L *glua.LState) int {
	session := clientOf(L)
	names := []string{"baud", "bits", "parity", "stop", "flow"}
	given := checkOptions(L, 2, append(names, "timeout")...)
	timeout := given.duration("timeout", 0)
	var wanted endpoint.Options
	for _, name := range names {
		if value := given.value(name); value != glua.LNil {
			setOption(L, &wanted, "serial."+name, value)
		}
	}
	if wanted.Serial.Enabled {
		checked(L, vm.Block(L, func(ctx context.Context) error { return session.SetSerial(ctx, wanted.Serial, timeout) }))
		return 0
	}
	var present endpoint.Serial
	checked(L, vm.Block(L, func(ctx context.Context) (err error) {
		present, err = session.Serial(ctx, timeout)
		return err
	}))
	table := vm.NewTable(0, len(names))
	for name, text := range comport.Describe(present) {
		var value glua.LValue = glua.LString(text)
		if number, ok := vm.AsNumber(value); ok {
			value = glua.LNumber(number)
		}
		table.RawSetString(name, value)
	}
	return vm.Return(L, table)
}

func sessionLine(line comport.Line) glua.LGFunction {
	return func(L *glua.LState) int {
		session := clientOf(L)
		on, ok := L.Get(2).(glua.LBool)
		if !ok {
			vm.TypeError(L, 2, "boolean")
		}
		timeout := checkOptions(L, 3, "timeout").duration("timeout", 0)
		checked(L, vm.Block(L, func(ctx context.Context) error { return session.SetLine(ctx, line, bool(on), timeout) }))
		return 0
	}
}

func sessionSendBreak(L *glua.LState) int {
	session, given := clientOf(L), checkOptions(L, 2, "length", "timeout")
	length, timeout := given.duration("length", client.BreakLength), given.duration("timeout", 0)
	checked(L, vm.Block(L, func(ctx context.Context) error { return session.Break(ctx, length, timeout) }))
	return 0
}
