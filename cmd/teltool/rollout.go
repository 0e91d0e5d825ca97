package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/driver/rollout"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/lua"
)

// changeWorkers is few, so that a bad change is noticed before it is everywhere.
const changeWorkers = 4

// rolloutFlags are the safeguards that push, apply and restore share.
type rolloutFlags struct {
	flags    *pflag.FlagSet
	journal  journalFlags
	options  rolloutOptions
	verify   string
	confirm  durationFlag
	console  bool
	progress *journaling
}

// rolloutOptions are the options of d:configure, d:apply and d:restore.
type rolloutOptions struct {
	Yes, Save, Rollback bool
	Resumed             bool
	Verify              *lua.Script
	Confirm             time.Duration
	AllowReload         bool   `lua:"allow_reload"`
	NewPassword         string `lua:"new_password"`
	NewEnable           string `lua:"new_enable"`
	Console             *bool  `lua:"on_console"` // nil to go by how the line behaves
}

func newRolloutFlags(flags *pflag.FlagSet, rollback bool) *rolloutFlags {
	r := &rolloutFlags{flags: flags}
	flags.BoolVar(&r.options.Save, "save", false, "save the configuration afterwards; with --rollback, only after a new login has worked")
	flags.BoolVar(&r.options.Rollback, "rollback", rollback, "undo the change on a device that fails; --rollback=false keeps it")
	flags.StringVar(&r.verify, "verify", "", "run the tests in `FILE.lua` on a new login, before saving; a failure rolls back")
	flags.Var(&r.confirm, "confirm", "set a timer on the device that undoes the change, unless a new login and --verify succeed within this time")
	flags.BoolVar(&r.options.AllowReload, "allow-reload", false, "let --confirm use a timer that reboots the device")
	flags.BoolVar(&r.console, "on-console", false, "the devices are on console ports: test a new login by logging out and in")
	r.journal.add(flags)
	return r
}

// plan returns the job that is in scripts/jobs/NAME.lua, and works from the file or folder at path.
func (r *rolloutFlags) plan(p *process, name, path string, isPreview bool) (job plan, err error) {
	r.options.Confirm = r.confirm.Duration
	if !r.flags.Changed("rollback") && (r.verify != "" || r.options.Confirm > 0) {
		r.options.Rollback = true
	}
	switch {
	case r.options.Confirm > 0 && !r.options.Rollback:
		return plan{}, errors.New("--confirm takes a change back, so it cannot be used with --rollback=false")
	case r.options.AllowReload && r.options.Confirm == 0:
		return plan{}, errors.New("--allow-reload needs --confirm")
	case r.flags.Changed("verify") && r.verify == "":
		return plan{}, errors.New("--verify is empty")
	}
	job = plan{layout: report.Statuses, workers: changeWorkers, changes: true}
	when := atOnce
	if isPreview {
		when, job.workers, job.changes = never, 0, false
	}
	if job.journal, err = r.journal.plan(p, name, path, when); err != nil {
		return plan{}, err
	}
	r.progress = job.journal
	if job.Job, err = runner.BuiltIn(name); err != nil || r.verify == "" {
		return job, err
	}
	tests, err := runner.Load(r.verify, p.stdin)
	r.options.Verify, job.Scripts[0].File = tests.Script, tests.File // which is what reports name beside a test
	return job, err
}

// checkPlatform refuses the safeguards that no device of a platform can give.
func (r *rolloutFlags) checkPlatform(p *platform.Definition) error {
	if r.options.Confirm > 0 {
		if err := rollout.CheckTimer(&p.Platform, r.options.Confirm, r.options.AllowReload); err != nil {
			return fmt.Errorf("--confirm: %w", err)
		}
	}
	if _, err := p.Tree(""); err != nil && r.options.Rollback {
		return err
	}
	return nil
}

// optionsFor adds what a device's columns say.
func (r *rolloutFlags) optionsFor(d *inventory.Device) rolloutOptions {
	options := r.options
	options.Resumed = r.progress.wasBegun(d)
	options.NewPassword, _ = d.Var("new_password")
	options.NewEnable, _ = d.Var("new_enable")
	switch cell, _ := d.Var("on_console"); strings.ToLower(cell) {
	case "yes", "true", "1":
		options.Console = new(true)
	case "no", "false", "0":
		options.Console = new(false)
	default:
		if r.flags.Changed("on-console") {
			options.Console = &r.console
		}
	}
	return options
}
