package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// Change says what became of the lines that a script sent with d:configure. A
// line that is in no list was refused or never sent.
type Change struct {
	Applied   []ChangeLine
	Discarded []ChangeLine // taken by the device, and dropped before a commit
	Uncertain []ChangeLine // perhaps in effect
}

// ChangeLine is one line of a change.
type ChangeLine struct {
	Line int    // its number, from 1
	Text string // with secrets masked
}

// A Journal records a change, so that a run which is killed still tells what a device may
// have taken. After an error from it, nothing more of the change is sent.
type Journal interface {
	// Before is given the configuration that a change starts from, if that was read.
	Before(config string) error
	// Note is told of a step before it is taken: "send" or "undo" with a line, or "arm",
	// "check", "confirm", "revert" or "save" with none.
	Note(step string, line ChangeLine) error
}

func (c *Change) add(from driver.Change) {
	add := func(to *[]ChangeLine, lines []driver.Line) {
		for _, line := range lines {
			*to = append(*to, ChangeLine{line.Number, line.Text})
		}
	}
	add(&c.Applied, from.Applied)
	add(&c.Discarded, from.Discarded)
	add(&c.Uncertain, from.Uncertain)
}

func deviceConfigure(L *glua.LState) int {
	d, lines, given := self[*device](L), checkLines(L, 2), checkOptions(L, 3, "yes", "strict")
	options := driver.ChangeOptions{Yes: given.bool("yes", false), Strict: given.bool("strict", runOf(L).env.Strict)}
	if journal := runOf(L).env.Journal; journal != nil {
		options.BeforeSend = func(line driver.Line) error { return journal.Note("send", ChangeLine{line.Number, line.Text}) }
	}
	var change driver.Change
	var failure error
	d.drive(L, func(ctx context.Context) error {
		change, failure = d.Configure(ctx, lines, options)
		return nil
	})
	data := reportChange(L, change, d.session.explain(failure))
	return vm.Return(L, toLua(change.Warnings), data)
}

// reportChange adds a change to the run's Result, and returns it as a table. A failure is raised, with the same fields.
func reportChange(L *glua.LState, change driver.Change, failure error) *glua.LTable {
	runOf(L).report(func(result *Result) {
		if result.Change == nil {
			result.Change = &Change{}
		}
		result.Change.add(change)
	})
	var own Change
	own.add(change)
	data := toLua(own).(*glua.LTable)
	if failure != nil {
		vm.RaiseWith(L, failure, data)
	}
	return data
}
