package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/learn"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/lua"
)

// learnParams is arg.params in scripts/jobs/learn.lua.
type learnParams struct {
	Command string
	Draft   string   // where the file is while it is being proved
	Keep    lua.Func // (text, lines of the backup)
}

type learnFlags struct {
	*jobFlags
	output, showCommand string
	force               bool

	draftFolder string
	provedLines string
}

func newLearnCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "learn HOST[:PORT] -o FILE.lua",
		Short: "Write a platform file for a device that teltool does not know",
		Long: `Log in to a device, find out how to read its configuration, and write that as a
platform file. The file is kept only if a backup by it, in a second session,
gives the same configuration. Nothing on the device is changed.

In place of HOST, -i FILE and --limit NAME may name the device.`,
		Example: `  teltool learn 192.0.2.1 -u admin --ask-pass -o mine.lua
  teltool backup -H 192.0.2.1 -u admin --ask-pass --platform mine.lua`,
		Args: operands("", 0, 1),
	}
	l := &learnFlags{jobFlags: f}
	cmd.Flags().StringVarP(&l.output, "output", "o", "", "write the platform to `FILE`.lua")
	cmd.Flags().StringVar(&l.showCommand, "command", "", "the read-only `COMMAND` that shows the configuration (default: try the usual ones)")
	cmd.Flags().BoolVar(&l.force, "force", false, "replace the file if it exists")

	f.command(cmd, func(hosts []string) (plan, error) {
		if err := l.check(cmd); err != nil {
			return plan{}, usageError(cmd, err)
		}
		f.hosts = append(f.hosts, hosts...)
		job, err := runner.BuiltIn("learn")
		job.Params = l.params
		return plan{Job: job, layout: report.Statuses, prepare: l.begin, afterSummary: l.sayWhatIsNext}, err
	})
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		defer func() { _ = os.RemoveAll(l.draftFolder) }() // It holds no secret.
		return run(cmd, args)
	}
	return cmd
}

func (l *learnFlags) check(cmd *cobra.Command) error {
	switch _, err := os.Lstat(l.output); {
	case !strings.EqualFold(filepath.Ext(l.output), ".lua"):
		return errors.New("learn needs -o FILE.lua")
	case err == nil && !l.force:
		return fmt.Errorf("%s exists; --force replaces it", l.output)
	case l.platform != "":
		return errors.New("learn starts from no platform, so it cannot be used with --platform")
	}
	return checkShowCommand(cmd, l.showCommand)
}

// checkShowCommand checks the value of --command.
func checkShowCommand(cmd *cobra.Command, command string) error {
	if cmd.Flags().Changed("command") && strings.TrimSpace(command) == "" {
		return errors.New("--command is empty")
	}
	if err := config.CheckLine(command); err != nil {
		return fmt.Errorf("--command: %w", err)
	}
	return nil
}

func (l *learnFlags) begin(devices []*inventory.Device, _ *runner.Runner) (err error) {
	if len(devices) != 1 {
		return fmt.Errorf("learn takes one device, not %d; choose it with --limit", len(devices))
	}
	if err := checkWritable(l.output); err != nil {
		return err
	}
	fmt.Fprintln(l.stderr, "After logging in, teltool types no commands but these, and exit:")
	for _, command := range learn.Commands(l.showCommand) {
		fmt.Fprintf(l.stderr, "  %s\n", printable.Line(command))
	}
	l.draftFolder, err = files.MkdirTemp("", "teltool-learn-")
	return err
}

func (l *learnFlags) params(*inventory.Device) any {
	return learnParams{
		Command: l.showCommand, Draft: filepath.Join(l.draftFolder, filepath.Base(l.output)),
		Keep: func(_ context.Context, args ...string) (any, error) {
			l.provedLines = args[1]
			return nil, files.WriteAtomic(l.output, args[0])
		},
	}
}

func (l *learnFlags) sayWhatIsNext(s *report.Summary) error {
	path := printable.Line(l.output)
	if s.Changed == 0 {
		fmt.Fprintf(l.stderr, "Learning failed, and %s was not written.\n", path)
		return nil
	}
	fmt.Fprintf(l.stderr, "Wrote %s, and proved it with a backup of %s lines. Use it with --platform %[1]s\n", path, l.provedLines)
	fmt.Fprintln(l.stderr, "Not learnt: how to push, save, reboot and detect, and the secrets beyond the usual ones that --redact should mask.")
	return nil
}
