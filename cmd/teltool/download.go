package main

import (
	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
)

func newDownloadCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "download REMOTE DIR",
		Short: "Copy a file from each device's shell, over its session",
		Long: `Copy a file from each device's shell, over its session, into the folder DIR/NAME.
An old file there is replaced only by a copy that has passed its checksum.`,
		Example: "  teltool download /var/log/messages logs -i boards.csv",
		Args:    operands("a file on the device and a local folder", 2, 2),
	}
	return f.command(cmd, func(args []string) (plan, error) {
		params, folder := transferParams{From: args[0]}, store.Folder{Dir: args[1]}
		job, err := runner.BuiltIn("download")
		job.Params = func(d *inventory.Device) any {
			own := params
			own.To = folder.Path(d.Name)
			return own
		}
		prepare := func(_ []*inventory.Device, r *runner.Runner) error {
			params.showProgressOn(r)
			return folder.Prepare()
		}
		return plan{Job: job, layout: report.Statuses, prepare: prepare}, err
	})
}
