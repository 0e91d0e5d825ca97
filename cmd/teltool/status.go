package main

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/status"
	"github.com/teltool/teltool/internal/job/store"
)

type statusFlags struct {
	*deviceFlags
	folder                store.Folder
	stale, html           string
	forget                []string
	all, json, prometheus bool
}

func newStatusCommand(p *process) *cobra.Command {
	f := &statusFlags{deviceFlags: newDeviceFlags(p), folder: store.Backups("")}
	cmd := &cobra.Command{
		Use:   "status",
		Short: "List the devices whose backups need attention",
		Long: `List the devices whose last backup failed, whose last good one is too old, or
that are no longer in the inventory. The exit status is 1 if there are any.
It connects to nothing.`,
		Example: `  teltool status -o configs --stale 36h
  teltool status -o configs --prometheus > teltool.prom`,
		Args: operands("", 0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.folder.Dir, "output", "o", defaultBackups, "`DIR` of the backups")
	flags.StringVar(&f.stale, "stale", "3d", "the `AGE` at which a good backup is too old")
	flags.StringArrayVarP(&f.inventories, "inventory", "i", nil, "compare with the devices in `FILE`, not with those of the last backup (repeatable)")
	flags.AddFlag(f.listing.Lookup("columns"))
	flags.BoolVar(&f.all, "all", false, "list healthy devices too")
	flags.BoolVar(&f.json, "json", false, "print one line of JSON for every device")
	flags.BoolVar(&f.prometheus, "prometheus", false, "print metrics in Prometheus's text format")
	flags.StringVar(&f.html, "html", "", "write a report as one HTML page to `FILE`")
	flags.StringArrayVar(&f.forget, "forget", nil, "first remove the record of the device `NAME`; its file stays (repeatable)")
	return cmd
}

func (f *statusFlags) run(cmd *cobra.Command) error {
	if err := checkAtMostOne(cmd, []string{"json", "prometheus"}); err != nil {
		return err
	}
	maxAge, err := store.ParseAge(f.stale)
	if err != nil {
		return usageError(cmd, fmt.Errorf("--stale: %w", err))
	}
	if input := sameFileAmong(f.html, f.inventories); input != "" {
		return usageError(cmd, fmt.Errorf("--html would replace the inventory %s", input))
	}
	if len(f.forget) > 0 {
		if err := f.folder.Forget(f.forget); err != nil {
			return err
		}
	}
	return f.withDevices(cmd.Context(), func(listed []*inventory.Device) (err error) {
		r := status.Report{Dir: f.folder.Dir, Now: time.Now()}
		if r.Devices, err = f.folder.Statuses(inventory.Names(listed), r.Now.Add(-maxAge)); err != nil {
			return err
		}
		if len(r.Devices) == 0 && len(f.forget) == 0 {
			return fmt.Errorf("the folder %s holds no backups; name another with -o DIR", f.folder.Dir)
		}
		if err := f.write(r); err != nil || r.Unhealthy() > 0 {
			return &exitError{statusFailed, err}
		}
		return nil
	})
}

func (f *statusFlags) write(r status.Report) (err error) {
	text := r.Table(f.all)
	switch {
	case f.json:
		text = r.JSON()
	case f.prometheus:
		text = r.Prometheus()
	default:
		defer fmt.Fprintln(f.stderr, r.Summary())
	}
	if f.html != "" {
		err = r.Page().Write(f.html)
	}
	_, printErr := io.WriteString(f.stdout, text)
	return cmp.Or(err, printErr)
}
