package main

import (
	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

// pushWorkers is few, so that a bad change is noticed before it is everywhere.
const pushWorkers = 4

// pushParams is arg.params in scripts/jobs/push.lua.
type pushParams struct {
	Lines     []string
	Yes, Save bool
	DryRun    bool `lua:"dry_run"`
}

func newPushCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "push FILE",
		Short: "Apply a file of configuration lines to each device",
		Long: `Apply a file of configuration lines to each device. {{column}} stands for the
device's cell in the inventory; all are checked before the first connection. A
device stops at the first line that it refuses.`,
		Example: `  teltool push ntp.txt -i switches.csv --dry-run
  teltool push ntp.txt -i switches.csv --save --max-failures 1`,
		Args: operands("a file of changes", 1, 1),
	}
	var params pushParams
	cmd.Flags().BoolVar(&params.DryRun, "dry-run", false, "print each device's lines, and connect to nothing")
	cmd.Flags().BoolVar(&params.Yes, "yes", false, "agree when a device asks whether to go on")
	cmd.Flags().BoolVar(&params.Save, "save", false, "save the configuration afterwards")

	var journalFlags journalFlags
	journalFlags.add(cmd.Flags())

	return f.command(cmd, func(args []string) (p plan, err error) {
		source := &changefile.Source{Path: args[0], Read: f.readText, Getenv: f.getenv, Warn: f.warn}
		if err := source.Open(); err != nil {
			return plan{}, err
		}
		p = plan{layout: report.Statuses, workers: pushWorkers, changes: true}
		if p.journal, err = journalFlags.plan(f.process, "push", args[0], atOnce); err != nil {
			return plan{}, err
		}
		p.journal.makeOptional()
		p.Job, err = runner.BuiltIn("push")
		p.prepare = func(devices []*inventory.Device, _ *runner.Runner) error { return source.Check(cmd.Context(), devices) }
		p.Secrets = func(d *inventory.Device) []string { return source.For(d).Secrets }
		p.Params = func(d *inventory.Device) any {
			own := params
			if own.Lines = source.For(d).Text; params.DryRun {
				own.Lines = source.For(d).Shown
			}
			return own
		}
		if params.DryRun {
			p.Offline, p.layout, p.workers = true, report.Headed, 1 // one, for the inventory's order
			p.journal.when = never
		}
		return p, err
	})
}
