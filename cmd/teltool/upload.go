package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/lua"
)

// transferParams is arg.params in scripts/jobs/upload.lua and download.lua.
type transferParams struct {
	From, To string
	Protocol string // empty for the best that the device has
	Progress lua.Func
}

// showProgressOn makes the job draw its bar on the runner's console.
func (p *transferParams) showProgressOn(r *runner.Runner) {
	p.Progress = func(_ context.Context, counts ...string) (any, error) {
		done, doneErr := strconv.Atoi(counts[0])
		total, totalErr := strconv.Atoi(counts[1])
		r.Logs.Console.ShowTransfer(done, total)
		return true, errors.Join(doneErr, totalErr)
	}
}

func newUploadCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "upload LOCAL REMOTE",
		Short: "Copy a file to each device, over its session",
		Long: `Copy a file to each device, over its session. On a shell, REMOTE is a file or a
folder, and an old file is replaced only by a copy that has passed its checksum.
On U-Boot, REMOTE is an address in memory.`,
		Example: `  teltool upload app.conf /etc/app.conf -i boards.csv
  teltool upload zImage 0x40200000 -H console1:7001 --platform uboot`,
		Args: operands("a local file and where it goes", 2, 2),
	}
	var params transferParams
	cmd.Flags().StringVar(&params.Protocol, "protocol", "", "the `NAME` of the protocol for a boot loader: ymodem or xmodem (default: the best that it has)")

	return f.command(cmd, func(args []string) (plan, error) {
		if !slices.Contains([]string{"", "xmodem", "ymodem"}, params.Protocol) {
			return plan{}, usageError(cmd, fmt.Errorf("--protocol must be xmodem or ymodem, not %q", params.Protocol))
		}
		params.From, params.To = args[0], args[1]
		file, err := driver.OpenLocal(params.From)
		if err != nil {
			return plan{}, err
		}
		defer file.Close()
		job, err := runner.BuiltIn("upload")
		job.Params = func(*inventory.Device) any { return params }
		prepare := func(_ []*inventory.Device, r *runner.Runner) error { params.showProgressOn(r); return nil }
		return plan{Job: job, layout: report.Statuses, changes: true, prepare: prepare}, err
	})
}
