package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// withHooks lets the driver reach the script's run: to warn, and to call the functions in a platform's file.
func (d *device) withHooks(r *run, account link.Account, label string) link.Account {
	account.Warn, account.CallAnswer, account.UsedFallback = r.warn, r.callAnswer, r.usedFallback
	account.Interpreter = func(l *link.Link) driver.Interpreter { return &interpreter{r, d, l, label} }
	return account
}

// An interpreter calls a platform's hooks in the script's VM, so that they have all that a script has.
type interpreter struct {
	run    *run
	device *device
	link   *link.Link
	label  string
}

// Prepare implements driver.Interpreter.
func (i *interpreter) Prepare(ctx context.Context, hook driver.Hook, d *driver.Device) error {
	i.device.adopt(i.run, &link.Device{Device: d, Link: i.link}, i.label)
	return i.run.vm.Do(ctx, func(L *glua.LState) {
		// The call that waits on the session is the one that has called the hook.
		s, caller := i.device.session, i.device.session.waiting
		s.waiting = nil
		defer func() { s.waiting = caller }()
		vm.Call(L, hook.(platform.Hook).Load(L), i.device.object)
	})
}

// Check implements driver.Interpreter.
func (i *interpreter) Check(ctx context.Context, hook driver.Hook, text string) (whole bool, reason string, err error) {
	err = i.run.vm.Do(ctx, func(L *glua.LState) {
		L.Call(vm.Return(L, hook.(platform.Hook).Load(L), glua.LString(text))-1, 2)
		if whole = glua.LVAsBool(L.Get(-2)); !whole {
			reason = vm.ToString(L, L.Get(-1))
		}
	})
	return whole, reason, err
}
