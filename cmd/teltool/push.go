package main

import (
	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
)

// pushParams is arg.params in scripts/jobs/push.lua.
type pushParams struct {
	Lines   []string
	DryRun  bool `lua:"dry_run"`
	Options rolloutOptions
}

func newPushCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "push FILE",
		Short: "Type a file of configuration lines on each device",
		Long: `Type a file of configuration lines on each device. {{site}} in a line stands for
the device's value in the inventory's column "site"; every value is checked before
the first connection. A device stops at the first line that it refuses. To send
only what is missing, use apply.`,
		Example: `  teltool push ntp.txt -i switches.csv --dry-run
  teltool push ntp.txt -i switches.csv --rollback --save --canary 1`,
		Args: operands("a file of changes", 1, 1),
	}
	dryRun := cmd.Flags().Bool("dry-run", false, "print each device's lines, and connect to nothing")
	safeguards := newRolloutFlags(cmd.Flags(), false)
	cmd.Flags().BoolVar(&safeguards.options.Yes, "yes", false, "answer yes when a device asks for confirmation")

	return f.command(cmd, func(args []string) (plan, error) {
		p, err := safeguards.plan(f.process, "push", args[0], *dryRun)
		if err != nil {
			return plan{}, err
		}
		source, err := f.useChangeFile(&p, args[0], func(definition *platform.Definition, _ []string) error {
			return safeguards.checkPlatform(definition)
		})
		p.Params = func(d *inventory.Device) any {
			if *dryRun {
				return pushParams{Lines: source.For(d).Shown, DryRun: true}
			}
			return pushParams{Lines: source.For(d).Text, Options: safeguards.optionsFor(d)}
		}
		if !safeguards.options.Rollback && safeguards.verify == "" {
			p.journal.makeOptional()
		}
		if *dryRun {
			p.Offline, p.layout, p.workers = true, report.Headed, 1 // one, for the inventory's order
		}
		return p, err
	})
}

// useChangeFile makes a plan check each device's lines before it connects, and mask their secrets.
func (p *process) useChangeFile(job *plan, path string, rules func(*platform.Definition, []string) error) (*changefile.Source, error) {
	source := &changefile.Source{Path: path, Read: p.readText, Getenv: p.getenv, Warn: p.warn, Rules: rules}
	job.check = source.Check
	job.Secrets = func(d *inventory.Device) []string { return source.For(d).Secrets }
	return source, source.Open()
}
