package main

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
)

func newTestCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [PATH...]",
		Short: "Run the tests in *_test.lua files, on each device",
		Long: `Run the tests in the given files, and in every *_test.lua in and below the given
folders, or the current one. If devices are named, each test runs on each.
With --offline, it runs on each stored backup instead, and connects to nothing.`,
		Example: `  teltool test smoke -i switches.csv --junit report.xml
  teltool test --demo --run uplink
  teltool test rules --offline configs --html audit.html`,
	}
	pattern := cmd.Flags().String("run", "", "only tests whose name matches the regular expression `PATTERN`")
	offline := cmd.Flags().String("offline", "", "test the backups in `DIR` instead of the devices")
	f.addTemplatesFlag(cmd.Flags())

	return f.command(cmd, func(paths []string) (plan, error) {
		filter, err := regexp.Compile(*pattern)
		if err != nil {
			return plan{}, fmt.Errorf("--run: %w", err)
		}
		if len(paths) == 0 {
			paths = []string{"."}
		}
		scripts, err := runner.LoadTests(paths)
		afterSummary := func(s *report.Summary) error {
			switch {
			case s.Tests > 0 && s.Tests == s.SkippedTests && s.Failed == 0:
				return errors.New("no test ran: each needs the device itself")
			case s.Tests > 0 || s.Failed > 0 || s.Devices == 0:
				return nil
			case *pattern != "":
				return fmt.Errorf("no tests found: no name matches --run %q", *pattern)
			}
			return errors.New("no tests found: the files never call test(name, fn)")
		}
		job := runner.Job{Name: "test", Scripts: scripts, TestFilter: filter.MatchString}
		p := plan{Job: job, layout: report.Statuses, devicesOptional: true, afterSummary: afterSummary}
		if err != nil || !cmd.Flags().Changed("offline") {
			return p, err
		}
		snapshot, err := store.Backups(*offline).At("")
		fleet := storedFleet{*offline, snapshot, platform.NewRecognizer()}
		// Nothing waits for a network, so more workers would only hold more backups in memory.
		p.Offline, p.Backup, p.workers, f.otherwise = true, fleet.backup, runtime.GOMAXPROCS(0), fleet.list
		return p, err
	})
}
