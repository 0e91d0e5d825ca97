package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/internal/text/diff"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/internal/text/suggest"
)

// latest is the name of the newest version, committed or not.
const latest = "latest"

type historyFlags struct {
	*process
	folder       store.Folder
	device       string
	platform     string
	show, diff   string
	redact, json bool
}

func newHistoryCommand(p *process) *cobra.Command {
	f := &historyFlags{process: p, folder: store.Backups("")}
	cmd := &cobra.Command{
		Use:   "history NAME",
		Short: "List, show or compare the versions of a device's backup",
		Long: `List the versions that backup --git has kept of a device, or show one, or a diff.
WHEN is a git revision, a date (2026-03-01, "2026-03-01 14:00"), an age (7d), or
latest. It connects to nothing.`,
		Example: `  teltool history sw1 -o configs
  teltool history sw1 -o configs --show 2026-03-01
  teltool history sw1 -o configs --diff 7d`,
		Args: operands("the name of a device", 1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.folder.Dir, "output", "o", defaultBackups, "`DIR` of the backups")
	flags.StringVar(&f.show, "show", "", "print the configuration as it was at `WHEN`")
	flags.StringVar(&f.diff, "diff", "", "print what has changed since `WHEN`, or in WHEN..WHEN")
	flags.BoolVar(&f.redact, "redact", false, "mask the secrets in what is printed")
	flags.StringVar(&f.platform, "platform", "", "the `NAME` or FILE.lua that knows the secrets and volatile lines (default: as the backup recorded)")
	flags.BoolVar(&f.json, "json", false, "list each version as one line of JSON")
	cmd.MarkFlagsMutuallyExclusive("show", "diff", "json")
	return cmd
}

func (f *historyFlags) run(device string) error {
	f.device = device
	if err := f.checkPlatform(); err != nil {
		return err
	}
	describe := f.list
	if f.show != "" {
		describe = f.version
	} else if f.diff != "" {
		describe = f.changes
	}
	text, err := describe()
	if err != nil {
		return err
	}
	stdout, flush := report.NewConsole(f.stdout, f.stderr, f.getenv).Stdout()
	_, err = io.WriteString(stdout, text)
	return failed(cmp.Or(err, flush()))
}

// checkPlatform keeps --redact from showing the secrets that only a user's own file knows.
func (f *historyFlags) checkPlatform() error {
	if f.platform != "" {
		_, err := platform.Load(f.platform)
		return err
	}
	if now, err := f.folder.At(""); err == nil && f.redact {
		recorded := now.Record(f.device).Platform
		if _, err := platform.Load(recorded); recorded != "" && err != nil {
			return fmt.Errorf("--redact needs the platform %q, which is not found; name its file with --platform", recorded)
		}
	}
	return nil
}

func (f *historyFlags) list() (string, error) {
	now, err := f.folder.At("")
	if err != nil {
		return "", err
	}
	newest, missing := f.at(latest)
	versions, err := now.Versions(f.device, platform.SyntaxOf(newest.Platform).Comparable)
	if err == nil && len(versions) == 0 {
		err = fmt.Errorf("no version of %s is committed in %s", f.device, f.folder.Dir)
	}
	if err != nil && errors.Is(missing, store.ErrNoBackup) {
		if err = missing; suggest.Nearest(f.device, now.Devices()) != "" {
			err = fmt.Errorf("%w; did you mean %q?", err, suggest.Nearest(f.device, now.Devices()))
		}
	}
	var text strings.Builder
	for _, v := range versions {
		if f.json {
			_ = json.NewEncoder(&text).Encode(v) // Neither the value nor the writer can fail.
		} else {
			fmt.Fprintf(&text, "%.10s  %s  %-12s  %s\n", v.Revision, v.Time.Format(time.DateTime), fmt.Sprintf("+%d -%d", v.Added, v.Removed), printable.Line(v.Author))
		}
	}
	return text.String(), err
}

func (f *historyFlags) at(when string) (store.Backup, error) {
	if when == latest {
		when = ""
	}
	snapshot, err := f.folder.At(when)
	if err != nil {
		return store.Backup{}, err
	}
	backup, err := snapshot.Backup(f.device)
	backup.Platform = cmp.Or(f.platform, backup.Platform, platform.NewRecognizer().Platform(backup.Text))
	return backup, err
}

func (f *historyFlags) version() (string, error) {
	backup, err := f.at(f.show)
	if f.redact {
		return platform.SyntaxOf(backup.Platform).Redact(backup.Text), err
	}
	return backup.Text, err
}

func (f *historyFlags) changes() (string, error) {
	from, to, _ := strings.Cut(f.diff, "..")
	before, err := f.at(from)
	if err != nil && !errors.Is(err, store.ErrNoBackup) { // Then the device is new since.
		return "", err
	}
	after, err := f.at(to)
	if err != nil {
		return "", err
	}
	syntax, mask := platform.SyntaxOf(after.Platform), func(text string) string { return text }
	if f.redact {
		mask = syntax.Redact
	}
	hunks := diff.Masked(syntax.Comparable(before.Text), syntax.Comparable(after.Text), mask).Unified()
	if hunks == "" {
		return "", nil
	}
	return diff.Header(filepath.Base(f.folder.Path(f.device)), before.Text == "") + hunks, nil
}
