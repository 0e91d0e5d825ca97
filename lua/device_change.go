package lua

import (
	"context"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/rollout"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// Change says what a script did with d:configure, d:apply and d:restore. A line
// that is in none of the first three lists was refused or never sent.
type Change struct {
	Applied   []ChangeLine
	Discarded []ChangeLine // taken by the device, and dropped before a commit
	Uncertain []ChangeLine // perhaps in effect

	Commands  []string     // those that were computed
	Different []Difference // from what was wanted, before any rollback
	Undone    []Difference
	NotUndone []Difference `lua:"not_undone"`
	// RolledBack says that the last change failed, and the device was read and found to be as before it.
	RolledBack bool `lua:"rolled_back"`
	Saved      bool // by the last change
}

// ChangeLine is one line of a change.
type ChangeLine struct {
	Line int    // its number, from 1; 0 for one that was computed, and is in no file
	Text string // with secrets masked
}

// A Difference is a line in which a device is not as it should be. Its secrets are masked.
type Difference struct {
	Kind    string   // "extra", "missing", or "unseen" for a line whose effect no reading showed
	Section []string // the sections round it, from the top
	Text    string
}

// A Journal records a change, so that a run which is killed still tells what a device may
// have taken. After an error from it, nothing more of the change is sent.
type Journal interface {
	// Before is given the configuration that a change starts from, if that was read.
	Before(config string) error
	// Note is told of a step before it is taken: "send" or "undo" with a line, or "arm",
	// "check", "confirm", "revert" or "save" with none. The text for "arm" is the timer's
	// length, such as "5m0s", unless the timer ends with the session.
	Note(step string, line ChangeLine) error
}

type driverJournal struct{ Journal }

func (j driverJournal) Note(step rollout.Step, line driver.Line) error {
	return j.Journal.Note(string(step), ChangeLine{line.Number, line.Text})
}

func (c *Change) add(from rollout.Outcome) {
	addLines := func(to *[]ChangeLine, lines []driver.Line) {
		for _, line := range lines {
			*to = append(*to, ChangeLine{line.Number, line.Text})
		}
	}
	addLines(&c.Applied, from.Applied)
	addLines(&c.Discarded, from.Discarded)
	addLines(&c.Uncertain, from.Uncertain)
	addDifferences := func(to *[]Difference, list []rollout.Difference) {
		for _, d := range list {
			*to = append(*to, Difference{string(d.Kind), d.Section, d.Text})
		}
	}
	addDifferences(&c.Different, from.Different)
	addDifferences(&c.Undone, from.Undone)
	addDifferences(&c.NotUndone, from.NotUndone)
	c.Commands, c.RolledBack, c.Saved = append(c.Commands, from.Commands...), from.RolledBack, from.Saved
}

func checkChangeOptions(L *glua.LState, more ...string) options {
	return checkOptions(L, 3, slices.Concat(more, []string{"yes", "strict", "rollback", "verify", "confirm", "allow_reload", "save", "new_password", "new_enable", "on_console", "resumed"})...)
}

func deviceConfigure(L *glua.LState) int {
	lines := checkLines(L, 2)
	result, warnings := rollOut(L, checkChangeOptions(L), false, func(ctx context.Context, r *rollout.Rollout) (rollout.Outcome, error) {
		return r.Push(ctx, lines)
	})
	return vm.Return(L, warnings, result)
}

func deviceApply(L *glua.LState) int {
	lines, given := checkLines(L, 2), checkChangeOptions(L, "check", "exact")
	exact := given.linePatterns("exact")
	result, warnings := rollOut(L, given, true, func(ctx context.Context, r *rollout.Rollout) (rollout.Outcome, error) {
		return r.Apply(ctx, lines, exact)
	})
	return vm.Return(L, result, warnings)
}

func deviceRestore(L *glua.LState) int {
	text := vm.CheckString(L, 2)
	result, warnings := rollOut(L, checkChangeOptions(L, "check"), true, func(ctx context.Context, r *rollout.Rollout) (rollout.Outcome, error) {
		return r.Restore(ctx, text)
	})
	return vm.Return(L, result, warnings)
}

// rollOut makes a change, adds it to the run's Result, and returns it as a table. A failure is raised, with the same fields.
func rollOut(L *glua.LState, given options, rollback bool, change func(context.Context, *rollout.Rollout) (rollout.Outcome, error)) (result *glua.LTable, warnings glua.LValue) {
	d, r := self[*device](L), runOf(L)
	logins := newLogins(d, r, given)
	guarded := newRollout(d, logins, given, rollback)
	var outcome rollout.Outcome
	var failure error
	d.drive(L, func(ctx context.Context) error {
		defer logins.closeSecond(ctx)
		outcome, failure = change(ctx, guarded)
		return nil
	})

	var own Change
	own.add(outcome)
	r.report(func(result *Result) {
		if result.Change == nil {
			result.Change = &Change{}
		}
		result.Change.add(outcome)
	})
	result = toLua(own).(*glua.LTable)
	result.RawSetString("changed", glua.LBool(outcome.Changed))
	if outcome.After != "" {
		result.RawSetString("before", glua.LString(outcome.Before))
		result.RawSetString("after", glua.LString(outcome.After))
	}
	if failure != nil {
		vm.RaiseWith(L, d.session.explain(failure), result)
	}
	return result, toLua(outcome.Warnings)
}

func newRollout(d *device, logins *logins, given options, rollback bool) *rollout.Rollout {
	env := &logins.run.env
	r := &rollout.Rollout{
		Device: d.Device.Device, Sessions: logins, Readings: env.Readings,
		ChangeOptions: driver.ChangeOptions{Yes: given.bool("yes", false), Strict: given.bool("strict", env.Strict)},

		Check: given.bool("check", false), Save: given.bool("save", false), Resumed: given.bool("resumed", false),
		Confirm: given.duration("confirm", 0), AllowReload: given.bool("allow_reload", false),
	}
	tests := option(given, "verify", nil, "a function", func(value glua.LValue) (*glua.LFunction, bool) {
		fn, ok := value.(*glua.LFunction)
		return fn, ok
	})
	if tests != nil {
		r.Verify = func(ctx context.Context, _ *driver.Device) error { return logins.verify(ctx, tests) }
	}
	if r.Rollback = given.bool("rollback", rollback || tests != nil || r.Confirm > 0); r.Confirm > 0 && !r.Rollback {
		raisef(given.L, `option "confirm" takes a change back, so "rollback" cannot be false`)
	}
	if d.destination == nil && !logins.IsConsole() && (tests != nil || r.Confirm > 0 || r.Rollback && r.Save) {
		raisef(given.L, `a device that was opened on a session cannot be logged in to afresh, unless option "on_console" is true`)
	}
	if env.Journal != nil {
		r.Journal = driverJournal{env.Journal}
	}
	return r
}
