package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/rollout"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/lua"
)

// restoreParams is arg.params in scripts/jobs/restore.lua.
type restoreParams struct {
	Backup  string
	Fits    lua.Func // raises unless the backup is of the platform named
	Check   bool
	Shown   *preview // nil if nobody was asked
	Diff    string   // see diffFile
	Options rolloutOptions
}

// A preview is what the user was shown of one device.
type preview struct {
	Commands string
	Failure  *lua.Error
}

func newRestoreCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore --from DIR",
		Short: "Make each device's configuration equal to its backup",
		Long: `Make each device's configuration equal to its backup, DIR/NAME.cfg, by removing
and adding lines. It shows its commands and asks first; without a terminal it
needs --yes. A device that still differs afterwards fails, and is rolled back.`,
		Example: `  teltool restore --from backups -i switches.csv --check
  teltool restore --from backups --at 7d -i switches.csv --limit sw1 --save`,
		Args: operands("", 0, 0),
	}
	from := cmd.Flags().String("from", "", "`DIR` of the backups")
	at := cmd.Flags().String("at", "", "use the backups as they were at `WHEN`: a git revision, a date such as 2026-03-01, or an age such as 7d")
	check := cmd.Flags().Bool("check", false, "print the commands that would be sent, and change nothing")
	diff := cmd.Flags().Bool("diff", false, "print what changed")
	yes := cmd.Flags().Bool("yes", false, "do not ask first")
	safeguards := newRolloutFlags(cmd.Flags(), true)
	safeguards.options.Yes = true // IOS asks before it removes a user, and the commands have been agreed to.

	return f.command(cmd, func([]string) (plan, error) {
		if *from == "" {
			return plan{}, usageError(cmd, errors.New("restore needs --from DIR"))
		}
		p, err := safeguards.plan(f.process, "restore", *from, *check)
		if err != nil {
			return plan{}, err
		}
		backups, err := rollout.OpenBackups(*from, *at)
		shown := previews{}
		p.check = func(ctx context.Context, devices []*inventory.Device) error {
			return changefile.CheckEach(ctx, devices, func(d *inventory.Device) error { return backups.Load(d, safeguards.checkPlatform) })
		}
		params := func(d *inventory.Device, check bool) restoreParams {
			fits := func(_ context.Context, names ...string) (any, error) { return nil, backups.Fits(d, names[0]) }
			return restoreParams{Backup: backups.Text(d), Fits: fits, Check: check, Diff: diffFile(d, *diff), Options: safeguards.optionsFor(d)}
		}
		p.Secrets = changefile.SecretCells
		p.Params = func(d *inventory.Device) any {
			own := params(d, *check)
			own.Shown = shown[d.Name]
			return own
		}
		p.consent = &consent{given: *yes || *check, describe: func(ctx context.Context, devices []*inventory.Device, r *runner.Runner) (string, error) {
			checker := *r
			checker.Job.Params = func(d *inventory.Device) any { return params(d, true) }
			return shown.gather(ctx, &checker, devices)
		}}
		return p, err
	})
}

// previews is a report.Reporter that keeps each device's commands, by its name.
type previews map[string]*preview

// gather runs a job that only checks, and returns what the user must see, or "" if nothing would be sent.
func (p previews) gather(ctx context.Context, r *runner.Runner, devices []*inventory.Device) (string, error) {
	r.Reporters, r.Pace, r.Logs.Dir, r.Logs.Cast = []report.Reporter{p}, runner.Pace{}, "", false
	if _, err := r.Run(ctx, devices); err != nil || ctx.Err() != nil {
		return "", failed(errors.Join(err, ctx.Err()))
	}
	if !slices.ContainsFunc(devices, func(d *inventory.Device) bool { return p[d.Name].Commands != "" }) {
		return "", nil
	}
	var text strings.Builder
	for _, d := range devices {
		if own := p[d.Name]; own.Failure != nil {
			fmt.Fprintf(&text, "== %s == will be left as it is: %s\n", d.Name, own.Failure.Message)
		} else if own.Commands != "" {
			fmt.Fprintf(&text, "== %s ==\n%s\n", d.Name, own.Commands)
		}
	}
	return text.String(), nil
}

func (p previews) Report(r *report.Result) error {
	if p[r.Name] = (&preview{Failure: r.Err}); r.Change != nil {
		p[r.Name].Commands = strings.Join(r.Change.Commands, "\n")
	}
	return nil
}

func (previews) Finish(*report.Summary) error { return nil }
