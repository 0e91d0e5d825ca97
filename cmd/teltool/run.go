package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

func newRunCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SCRIPT [ARG...]",
		Short: "Run a Lua script, once or for each device",
		Long: `Run a Lua script. If devices are named it runs once for each, with that device
in the global "target". Put -- before arguments that start with a dash.`,
		Example: `  teltool run check.lua -i switches.csv
  teltool run dialogue.lua -- --its-own-flag`,
		Args: operands("a script", 1, math.MaxInt),
	}
	var journalFlags journalFlags
	journalFlags.add(cmd.Flags())
	f.addCSVFlag(cmd.Flags())
	f.addTemplatesFlag(cmd.Flags())

	return f.command(cmd, func(args []string) (plan, error) {
		script, err := runner.Load(args[0], f.stdin)
		if err != nil {
			return plan{}, err
		}
		journal, err := journalFlags.plan(f.process, "run", args[0], atFirstChange)
		if err != nil {
			return plan{}, err
		}
		journal.makeOptional()
		job := runner.Job{Name: script.File, Scripts: []runner.Script{script}, Args: args[1:]}
		return plan{Job: job, layout: report.Printed, devicesOptional: true, journal: journal}, nil
	})
}
