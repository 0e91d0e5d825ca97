package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/collect"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

func newCollectCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "collect " + strings.Join(collect.Names(), "|"),
		Short: "List facts, interfaces, MAC addresses, ARP entries or neighbors in one table",
		Long: `Print one table for all devices, with the same columns for every vendor. MAC
addresses and interface names are written the same way for all of them. No
templates are needed.`,
		Example: `  teltool collect facts --demo
  teltool collect macs -i switches.csv --csv > macs.csv`,
		Args:      operands("a table: "+strings.Join(collect.Names(), ", "), 1, 1),
		ValidArgs: collect.Names(),
	}
	f.addCSVFlag(cmd.Flags())

	return f.command(cmd, func(args []string) (plan, error) {
		if _, err := collect.Find(args[0]); err != nil {
			return plan{}, err
		}
		job, err := runner.BuiltIn("collect")
		job.Args = args
		return plan{Job: job, layout: report.Headed}, err
	})
}
