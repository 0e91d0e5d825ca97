package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

const (
	defaultWorkers  = 64
	defaultDeadline = 15 * time.Minute
)

// jobFlags are the flags that every job has.
type jobFlags struct {
	*deviceFlags
	running, reporting *pflag.FlagSet

	selection                     selection
	failedTo                      string
	workers, retries, maxFailures countFlag
	canary                        countFlag
	deadline                      durationFlag
	maxMemory                     sizeFlag
	json, csv                     bool
	templates                     string
	strict                        bool
	readings                      countFlag
	junit                         string
	alerts                        alertFlags
	logs                          runner.Logs

	listed []*inventory.Device // all that were named, also those that the selection leaves out
}

func newJobFlags(p *process) *jobFlags {
	f := &jobFlags{deviceFlags: newDeviceFlags(p), running: newFlagGroup("Running"), reporting: newFlagGroup("Reports")}
	f.workers.minimum, f.maxFailures.minimum, f.canary.minimum, f.readings.minimum = 1, 1, 1, 1
	f.selection.addFlags(f.running)
	f.running.VarP(&f.workers, "jobs", "j", "how many devices to work on at once (default 64, or 4 for a change)")
	f.running.Var(&f.deadline, "deadline", "longest time for one device's whole job (default 15m)")
	f.running.Var(&f.retries, "retries", "how many times to try again when a connection fails")
	f.running.Var(&f.maxFailures, "max-failures", "start no more devices once N have failed")
	f.running.Var(&f.canary, "canary", "finish N devices first, and go on only if all succeed")
	f.running.Var(&f.maxMemory, "max-memory", "memory for the whole run; above it, the device that uses most fails (default 2GiB, or what the system allows)")
	f.running.BoolVar(&f.strict, "strict", false, "fail when a result cannot be confirmed, instead of warning and going on")
	f.running.Var(&f.readings, "readings", "read a new or changed configuration until N readings agree (default 2)")

	f.reporting.BoolVar(&f.json, "json", false, "print one line of JSON for each device, and nothing else")
	f.reporting.StringVar(&f.junit, "junit", "", "write a JUnit XML report to `FILE`")
	f.reporting.StringVar(&f.failedTo, "failed-to", "", "write the names of failed and skipped devices to `FILE`, for --limit @FILE")
	f.alerts.addFlags(f.reporting)
	f.reporting.StringVar(&f.logs.Dir, "log-dir", "", "log each session to `DIR`/NAME.log; older logs move to DIR/earlier")
	f.reporting.BoolVar(&f.logs.Cast, "cast", false, "with --log-dir, also record NAME.cast for asciinema and serve --replay")
	f.reporting.BoolVarP(&f.logs.Verbose, "verbose", "v", false, "show each session as it happens")
	f.reporting.BoolVar(&f.logs.Trace, "trace", false, "show the TELNET negotiation and the raw bytes")
	return f
}

// A plan is what a command adds to the shared flags.
type plan struct {
	runner.Job
	layout report.Layout
	// printer, if set, prints the results in place of the layout.
	printer func(console *report.Console, devices []string) report.Reporter
	workers int // if not the usual default
	// changes says that the job changes devices, so that --max-failures must bound the harm.
	changes bool
	// consent, if set, is asked for after prepare.
	consent *consent
	journal *journaling // nil for none
	// devicesOptional lets the job run once, without a target, when no devices are named.
	devicesOptional bool
	// check, if set, finds what is wrong with the job's input for any device.
	check func(context.Context, []*inventory.Device) error
	// prepare, if set, is the last step before anything connects. It may add a Reporter.
	prepare func([]*inventory.Device, *runner.Runner) error
	// afterSummary, if set, follows the summary.
	afterSummary func(*report.Summary) error
}

// command completes cmd, whose own flags are defined, as a job.
func (f *jobFlags) command(cmd *cobra.Command, makePlan func(args []string) (plan, error)) *cobra.Command {
	addDeviceFlagGroups(cmd, f.listing, f.running, f.reporting, f.connection)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.logs.Cast && f.logs.Dir == "" {
			return usageError(cmd, errors.New("--cast needs --log-dir"))
		}
		if err := checkAtMostOne(cmd, []string{"prefix", "group", "csv", "json"}, []string{"quiet", "csv"}); err != nil {
			return err
		}
		f.logs.Redact, _ = cmd.Flags().GetBool("redact") // Not every job has it.
		if f.readings.n > driver.MaxReadings {
			return usageError(cmd, fmt.Errorf("--readings must be from 1 to %d", driver.MaxReadings))
		}
		for _, flag := range []string{"junit", "failed-to", "html"} {
			if input := sameFileAmong(cmd.Flag(flag).Value.String(), slices.Concat(args, f.inventories)); input != "" {
				return usageError(cmd, fmt.Errorf("--%s would replace %s, which this job reads", flag, input))
			}
		}
		p, err := makePlan(args)
		if err == nil {
			err = f.checkCanAsk(cmd.Name(), p.consent)
		}
		if err != nil {
			return err
		}
		return f.withDevices(cmd.Context(), func(devices []*inventory.Device) error {
			ctx, stop := interruptibleJob(cmd.Context())
			defer stop()
			return f.run(ctx, p, devices)
		})
	}
	return cmd
}

// sameFileAmong returns the one of paths that leads to the same file as path, or "".
func sameFileAmong(path string, paths []string) string {
	file, err := os.Stat(path)
	if err != nil || !file.Mode().IsRegular() {
		return ""
	}
	for _, other := range paths {
		if info, err := os.Stat(other); err == nil && os.SameFile(file, info) {
			return other
		}
	}
	return ""
}
