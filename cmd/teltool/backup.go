package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/lua"
)

// backupParams is arg.params in scripts/jobs/backup.lua.
type backupParams struct {
	Path   string
	Redact bool
	Diff   lua.Func
}

func newBackupCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backup",
		Short: "Store each device's configuration",
		Long: `Store each device's configuration as DIR/NAME.cfg. A file is replaced only by a
configuration that is known to be whole, and that differs in more than timestamps.`,
		Example: `  teltool backup --demo
  teltool backup -i switches.csv -o configs --git --diff`,
		Args: operands("", 0, 0),
	}
	folder := store.Folder{Extension: ".cfg"}
	cmd.Flags().StringVarP(&folder.Dir, "output", "o", "backups", "`DIR` for the files")
	diff := cmd.Flags().Bool("diff", false, "print what changed")
	redact := cmd.Flags().Bool("redact", false, "mask the secrets in what is stored")
	git := cmd.Flags().Bool("git", false, "commit what changed, creating the repository if need be")

	return f.command(cmd, func([]string) (plan, error) {
		job, err := runner.BuiltIn("backup")
		job.Params = func(d *inventory.Device) any {
			params := backupParams{Path: folder.Path(d.Name), Redact: *redact}
			if *diff {
				params.Diff = folder.Differ(d.Name)
			}
			return params
		}
		prepare := func(_ []*inventory.Device, r *runner.Runner) error {
			if err := folder.Prepare(); err != nil || !*git {
				return err
			}
			history, err := folder.History()
			r.Reporters = append(r.Reporters, history)
			return err
		}
		afterSummary := func(s *report.Summary) error {
			if s.Changed > 0 && !cmd.Flags().Changed("output") {
				fmt.Fprintf(f.stderr, "The configurations are in %s/\n", folder.Dir)
			}
			return nil
		}
		return plan{Job: job, layout: report.Statuses, prepare: prepare, afterSummary: afterSummary}, err
	})
}
