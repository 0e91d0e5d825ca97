package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/internal/text/diff"
	"github.com/teltool/teltool/lua"
)

const defaultBackups = "backups"

// backupParams is arg.params in scripts/jobs/backup.lua.
type backupParams struct {
	Command              string // empty for the platform's
	Path, File           string
	Diff, Redact, Strict bool
	Replace              lua.Func // (text, masked old text)
	KeepNewest           lua.Func `lua:"keep_newest"`  // (stored, text), and says whether it is the first
	NewLines             lua.Func `lua:"new_lines"`    // (before, after)
	NoteUnsaved          lua.Func `lua:"note_unsaved"` // ("true" or "false"); nil without --unsaved
}

type backupFlags struct {
	*jobFlags
	folder                     store.Folder
	diff, redact, git, unsaved bool
	showCommand                string
	run                        *store.Run
}

func newBackupCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backup",
		Short: "Store each device's configuration",
		Long: `Store each device's configuration as DIR/NAME.cfg. A file is replaced only if the
new configuration is complete, and differs in more than timestamps.`,
		Example: `  teltool backup --demo
  teltool backup -i switches.csv -o configs --git --diff`,
		Args: operands("", 0, 0),
	}
	b := &backupFlags{jobFlags: f, folder: store.Backups("")}
	cmd.Flags().StringVarP(&b.folder.Dir, "output", "o", defaultBackups, "`DIR` for the files")
	cmd.Flags().BoolVar(&b.diff, "diff", false, "print what changed")
	cmd.Flags().BoolVar(&b.redact, "redact", false, "mask the secrets in what is stored, and in logs")
	cmd.Flags().BoolVar(&b.git, "git", false, "commit what changed to git, creating the repository if needed")
	cmd.Flags().BoolVar(&b.unsaved, "unsaved", false, "warn where the running configuration differs from the saved one")
	cmd.Flags().StringVar(&b.showCommand, "command", "", "the read-only `COMMAND` that shows the configuration (default: the platform's)")
	cmd.MarkFlagsMutuallyExclusive("command", "unsaved")

	return f.command(cmd, func([]string) (plan, error) {
		if err := checkShowCommand(cmd, b.showCommand); err != nil {
			return plan{}, usageError(cmd, err)
		}
		job, err := runner.BuiltIn("backup")
		job.Params = b.params
		afterSummary := func(s *report.Summary) error {
			if s.Changed > 0 && !cmd.Flags().Changed("output") {
				fmt.Fprintf(f.stderr, "The configurations are in %s/\n", b.folder.Dir)
			}
			return nil
		}
		return plan{Job: job, layout: report.Statuses, prepare: b.begin, afterSummary: afterSummary}, err
	})
}

func (b *backupFlags) begin(_ []*inventory.Device, r *runner.Runner) (err error) {
	var sources []string
	for _, path := range b.inventories {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		sources = append(sources, path)
	}
	slices.Sort(sources)
	b.run, err = b.folder.Begin(store.RunOptions{
		Git: b.git, Inventory: strings.Join(sources, ", "), Listed: inventory.Names(b.listed),
		// A script that fetches one host into a folder of its own expects to find nothing else there.
		OneOff: len(sources) == 0 && len(b.listed) == 1,
	})
	r.Reporters = append(r.Reporters, b.run)
	return err
}

func (b *backupFlags) params(d *inventory.Device) any {
	path := b.folder.Path(d.Name)
	params := backupParams{
		Command: b.showCommand, Path: path, File: filepath.Base(path), Diff: b.diff, Redact: b.redact, Strict: b.strict,
		Replace: func(_ context.Context, texts ...string) (any, error) {
			return nil, b.run.Replace(d.Name, texts[0], texts[1])
		},
		KeepNewest: func(_ context.Context, texts ...string) (any, error) {
			return b.run.KeepNewest(d.Name, texts[0], texts[1])
		},
		NewLines: func(_ context.Context, texts ...string) (any, error) {
			return diff.Compare(texts[0], texts[1]).Added(), nil
		},
	}
	if b.unsaved {
		params.NoteUnsaved = func(_ context.Context, args ...string) (any, error) {
			b.run.NoteUnsaved(d.Name, args[0] == "true")
			return nil, nil
		}
	}
	return params
}
