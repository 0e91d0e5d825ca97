package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

// run carries out a plan on the listed devices that the flags choose.
func (f *jobFlags) run(ctx context.Context, p plan, listed []*inventory.Device) error {
	if len(listed) == 0 && (!p.devicesOptional || f.selection.given() || f.failedTo != "") {
		return errNoDevices
	}
	f.listed = listed
	devices, err := f.selection.choose(listed, f.warn)
	if err != nil {
		return err
	}
	devices = p.journal.unfinished(devices)
	alone := len(listed) <= 1
	// The run's context also ends when the run does, and then a slow reader is still waited for.
	patience, losePatience := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, losePatience)()
	f.stopWaitingForReaders(patience)
	r, err := f.newRunner(ctx, p, devices, alone)
	if err != nil {
		return err
	}
	if len(listed) == 0 {
		devices, r.Deadline = []*inventory.Device{nil}, f.deadline.Duration // it may be a server
	}

	console, flush := r.Logs.Console, func() error { return nil }
	if alone && p.layout == report.Printed && !f.json && !f.csv && !f.alerts.quiet {
		if r.Env.Stdout, flush = console.Stdout(); r.Deadline > 0 { // The script itself waits for the reader.
			defer time.AfterFunc(r.Deadline, losePatience).Stop()
		}
	} else {
		surviveClosedOutput() // It must not stop a change half way.
	}
	if alone {
		r.Env.Stdin = f.stdin
	} else if !f.alerts.quiet {
		console.ShowProgress(len(devices))
	}
	summary, err := r.Run(ctx, devices)
	console.Flush()
	err = cmp.Or(err, flush())
	if summary.Failed+summary.Skipped > 0 && len(listed) > 0 {
		p.journal.sayHowToResume()
	}

	if ctx.Err() != nil {
		return &exitError{statusInterrupted, err}
	}
	if err == nil && p.afterSummary != nil {
		if err := p.afterSummary(summary); err != nil {
			return err
		}
	}
	if err != nil || summary.Failed > 0 {
		return &exitError{statusFailed, err}
	}
	return nil
}

func (f *jobFlags) pace(p plan) runner.Pace {
	pace := runner.Pace{Canary: f.canary.n, MaxFailures: f.maxFailures.n}
	switch {
	case p.changes && f.workers.n > 0: // The user has asked for speed too.
		pace.Caution = runner.UntilASuccess
	case p.changes:
		pace.Caution = runner.Throughout
	}
	return pace
}

func (f *jobFlags) newRunner(ctx context.Context, p plan, devices []*inventory.Device, alone bool) (r *runner.Runner, err error) {
	console := report.NewConsole(f.stdout, f.stderr, f.getenv)
	r = &runner.Runner{
		Job: p.Job, Env: f.env(), Logs: f.logs, Pace: f.pace(p),
		Workers:  cmp.Or(f.workers.n, p.workers, defaultWorkers),
		Deadline: cmp.Or(f.deadline.Duration, defaultDeadline),
		Memory:   int64(f.maxMemory.bytes),
	}
	if len(f.listed) > 0 {
		r.ShareInventory(f.listed)
	}
	r.Logs.Console, r.Logs.Named = console, !alone
	r.Env.LookupEnv, r.Env.Environ = os.LookupEnv, os.Environ
	r.Env.Retries, r.Env.Verbose = f.retries.n, f.logs.Verbose
	r.Env.Strict, r.Env.Readings, r.Env.Templates = f.strict, f.readings.n, f.templates
	if maxWorkers := runner.MaxWorkers(r.Logs); maxWorkers < min(r.Workers, len(devices)) {
		if r.Workers = maxWorkers; f.workers.n > 0 {
			f.warn(fmt.Sprintf("the limit on open files (ulimit -n) allows only %d devices at once", maxWorkers))
		}
	}
	if !p.Offline {
		if r.Keyring, err = f.keyring(ctx, &r.Env, devices); err != nil {
			return nil, err
		}
	}

	text := report.Text{Console: console, Layout: p.layout, Alone: alone, OnlyFailedTests: f.alerts.quiet}
	r.Reporters = f.printers(p, devices, text)
	f.alerts.quieten(r.Reporters)
	if p.check != nil {
		if err := p.check(ctx, devices); ctx.Err() != nil {
			return nil, failed(ctx.Err())
		} else if err != nil {
			return nil, err
		}
	}
	if p.prepare != nil {
		if err := p.prepare(devices, r); err != nil {
			return nil, err
		}
	}
	if err := f.askFirst(ctx, p.consent, devices, r); err != nil {
		return nil, err
	}
	if err := p.journal.start(r); err != nil {
		return nil, err
	}
	if f.junit != "" {
		junit, err := report.NewJUnit(f.junit, p.Name)
		if err != nil {
			return nil, err
		}
		r.Reporters = append(r.Reporters, junit)
	}
	if err := r.Logs.Prepare(); err != nil {
		return nil, err
	}
	if f.failedTo != "" {
		failed, err := report.NewFailedList(f.failedTo, inventory.Names(devices))
		if err != nil {
			return nil, err
		}
		r.Reporters = append(r.Reporters, failed)
	}
	return r, f.alerts.addReporters(r, f.getenv)
}
