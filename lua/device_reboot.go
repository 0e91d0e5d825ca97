package lua

import (
	"context"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

const defaultRebootWait = 5 * time.Minute

func deviceReboot(L *glua.LState) int {
	d, given := self[*device](L), checkOptions(L, 2, "wait", "save", "command", "answers")
	options := driver.RebootOptions{
		Wait:    given.duration("wait", defaultRebootWait),
		Save:    given.bool("save", false),
		Command: given.string("command", ""),
		Answers: d.answers(given),
	}
	if options.Wait == 0 {
		raisef(L, `option "wait" must be above zero`)
	}
	r := runOf(L)
	var log string
	var failure error
	d.drive(L, func(ctx context.Context) error {
		log, failure = d.reboot(ctx, r, options)
		return nil
	})
	if failure != nil {
		fields := vm.NewTable(0, 1)
		fields.RawSetString("log", glua.LString(log))
		vm.RaiseWith(L, d.session.explain(failure), fields)
	}
	return vm.Return(L, glua.LString(log))
}

// reboot leaves d logged in again, with a new session if the old one dropped.
func (d *device) reboot(ctx context.Context, r *run, options driver.RebootOptions) (log string, err error) {
	var route *link.Route
	old := d.session
	if to := d.destination; to != nil {
		route = &link.Route{Request: to.request(), Account: d.withHooks(r, d.account, old.label), Config: r.linkConfig()}
	}
	again, log, err := d.Reboot(ctx, options, route)
	if err == nil {
		d.adopt(r, again, old.label)
	}
	return log, err
}
