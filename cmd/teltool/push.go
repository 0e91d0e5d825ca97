package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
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

	return f.command(cmd, func(args []string) (plan, error) {
		file, err := f.readText(args[0])
		if err != nil {
			return plan{}, err
		}
		change, err := changefile.Parse(file)
		if err != nil {
			return plan{}, err
		}
		p := plan{layout: report.Statuses, workers: pushWorkers, changes: true}
		p.Job, err = runner.BuiltIn("push")
		p.prepare = func(devices []*inventory.Device, _ *runner.Runner) error {
			return checkChange(args[0], change, devices)
		}
		p.Params = func(d *inventory.Device) any {
			own := params
			own.Lines = change.Render(d, params.DryRun)
			return own
		}
		if params.DryRun {
			p.Offline, p.layout, p.workers = true, report.Headed, 1 // one, for the inventory's order
		}
		return p, err
	})
}

// checkChange checks each device's lines, and where its platform is named, by that platform's rules too.
func checkChange(path string, change *changefile.Change, devices []*inventory.Device) error {
	if err := change.Check(devices); err != nil {
		return err
	}
	for _, d := range devices {
		if platform.IsAuto(d.Platform) {
			continue
		}
		definition, err := platform.Load(d.Platform)
		if err == nil {
			err = definition.CheckChange(change.Render(d, true))
		}
		if err != nil {
			return fmt.Errorf("%s, for %s: %w", path, d.Name, err)
		}
	}
	return nil
}
