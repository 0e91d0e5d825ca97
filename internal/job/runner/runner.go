// Package runner runs a job on many devices at once, and hands each device's
// result to package report. It keeps nothing of a device that has ended.
package runner

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/memory"
	"github.com/teltool/teltool/lua"
)

// A Job is the Lua that is run for each device.
type Job struct {
	Name    string
	Scripts []Script // run one after another
	Args    []string
	// TestFilter, if set, chooses the tests by name.
	TestFilter func(name string) bool
	// Params, if set, gives the scripts' arg.params.
	Params func(*inventory.Device) any
	// Secrets, if set, gives what must be masked besides the passwords.
	Secrets func(*inventory.Device) []string
	// Offline says that the job connects to nothing, and so needs no passwords.
	Offline bool
	// Backup, if set, gives the stored configuration that stands in for a device.
	Backup func(*inventory.Device) (*lua.Backup, error)
}

// A Script is compiled Lua, and the file that it came from.
type Script struct {
	File string
	*lua.Script
}

// A Runner says how a job is run.
type Runner struct {
	Job Job
	// Env is what the runs share. If it has no Stdout, what each prints goes to the Reporters.
	Env     lua.Env
	Keyring *inventory.Keyring
	Logs    Logs
	// Journal, if set, gives the journal for a device's changes.
	Journal func(name string) lua.Journal

	Workers  int           // how many devices at once
	Deadline time.Duration // for each device; zero for none
	Memory   int64         // the bound for all devices together; zero for the default
	Pace

	Reporters []report.Reporter
}

// Run runs the job for each device, in the order given. A nil device stands for
// a run that has no target. When ctx ends, the devices that were begun fail and
// the rest are skipped. The error is about the reports, not the devices.
func (r *Runner) Run(ctx context.Context, devices []*inventory.Device) (*report.Summary, error) {
	ctx, closeBastions := transport.ShareBastions(ctx)
	defer closeBastions()
	reports := report.Start(r.Reporters...)
	queue := newQueue(r.Pace, len(devices))
	var workers sync.WaitGroup
	count := min(r.Workers, len(devices))
	budget := memory.NewBudget(cmp.Or(r.Memory, memory.DefaultLimit(count, maxOutput(devices))))
	defer budget.Close()
	budget.ExpectDevices(count, r.Job.Backup != nil)
	for range count {
		workers.Go(func() {
			for at, skipReason, ok := queue.take(); ok; at, skipReason, ok = queue.take() {
				result := r.runDevice(ctx, budget, devices[at], skipReason)
				if skipReason == "" {
					queue.finish(at, result.Status == report.Failed)
				}
				reports.Add(result)
			}
		})
	}
	workers.Wait()
	return reports.Finish()
}

// maxOutput returns the highest limit on one output, which the bound on memory must allow for.
func maxOutput(devices []*inventory.Device) (highest int) {
	for _, d := range devices {
		if d != nil {
			highest = max(highest, d.Options.MaxOutput)
		}
	}
	return highest
}

// MaxWorkers returns how many devices can be worked on at once within the limit
// on open files, if each holds a connection and the given logs.
func MaxWorkers(logs Logs) int {
	// The process itself needs a few, and a third are left for files and programs.
	const reserved = 16
	return max(1, (openFileLimit()-reserved)/3*2/(1+logs.files()))
}
