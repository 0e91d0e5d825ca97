package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
)

// rebootParams is arg.params in scripts/jobs/reboot.lua.
type rebootParams struct {
	Wait    time.Duration
	Save    bool
	Command string // empty for the platform's
	Answers [][2]string
	Path    string // of the boot log
}

func newRebootCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reboot",
		Short: "Restart each device, and wait until it is back",
		Long: `Restart each device, wait for it to go and to come back, and log in again. What
it prints meanwhile is kept as DIR/NAME.log. Unsaved changes are lost, unless
you give --save.`,
		Example: `  teltool reboot -i switches.csv --limit sw1
  teltool reboot -i switches.csv --save --canary 1 --wait 10m --yes`,
		Args: operands("", 0, 0),
	}
	var params rebootParams
	var asking consent
	wait, folder := durationFlag{5 * time.Minute}, store.Folder{Extension: ".log"}
	cmd.Flags().Var(&wait, "wait", "time for a device to go and to come back")
	cmd.Flags().BoolVar(&params.Save, "save", false, "save the configuration first")
	cmd.Flags().BoolVar(&asking.given, "yes", false, "do not ask first")
	cmd.Flags().StringVarP(&folder.Dir, "output", "o", "boot-logs", "`DIR` for the boot logs")
	cmd.Flags().StringVar(&params.Command, "command", "", "reboot with `COMMAND` instead of the platform's")
	answers := cmd.Flags().StringArray("answer", nil, "reply to a question that holds some text, as `TEXT=REPLY` (repeatable)")

	return f.command(cmd, func([]string) (p plan, err error) {
		if params.Answers, err = parseAnswers(*answers); err != nil {
			return p, err
		}
		if f.logs.Dir != "" && filepath.Clean(f.logs.Dir) == filepath.Clean(folder.Dir) {
			return p, usageError(cmd, errors.New("--output and --log-dir would write the same files; give two folders"))
		}
		asking.describe = func(_ context.Context, devices []*inventory.Device, _ *runner.Runner) (string, error) {
			return describeReboot(inventory.Names(devices), params.Save), nil
		}
		p = plan{layout: report.Statuses, workers: changeWorkers, changes: true, consent: &asking}
		p.Job, err = runner.BuiltIn("reboot")
		p.Params = func(d *inventory.Device) any {
			own := params
			own.Wait, own.Path = wait.Duration, folder.Path(d.Name)
			return own
		}
		p.prepare = func(_ []*inventory.Device, r *runner.Runner) error {
			if f.deadline.Duration == 0 { // The default must not cut --wait short.
				r.Deadline += wait.Duration
			}
			return folder.Prepare()
		}
		return p, err
	})
}

func describeReboot(names []string, save bool) string {
	const maxListed = 20
	listed := strings.Join(names[:min(len(names), maxListed)], ", ")
	if len(names) > maxListed {
		listed += fmt.Sprintf(" and %d more", len(names)-maxListed)
	}
	if save {
		return "This saves the configuration of " + listed + ", and reboots."
	}
	return "This reboots " + listed + ". Unsaved changes are lost."
}
