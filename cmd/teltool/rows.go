package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
)

// checkAtMostOne refuses two flags of any one set together. cmd need not have them all.
func checkAtMostOne(cmd *cobra.Command, sets ...[]string) error {
	for _, names := range sets {
		var given []string
		for _, name := range names {
			if flag := cmd.Flag(name); flag != nil && flag.Value.String() != flag.DefValue {
				given = append(given, name)
			}
		}
		if len(given) > 1 {
			return usageError(cmd, fmt.Errorf("give --%s or --%s, not both", given[0], given[1]))
		}
	}
	return nil
}

// addCSVFlag is for a command whose job returns rows.
func (f *jobFlags) addCSVFlag(flags *pflag.FlagSet) {
	flags.BoolVar(&f.csv, "csv", false, "print the rows as CSV, and nothing else")
}

func (f *jobFlags) addTemplatesFlag(flags *pflag.FlagSet) {
	flags.StringVar(&f.templates, "templates", "", "find TextFSM templates by the index in `DIR` (default $NET_TEXTFSM)")
}

// printers returns the reports that print a job's results, and then its summary.
func (f *jobFlags) printers(p plan, devices []*inventory.Device, text report.Text) []report.Reporter {
	rows := &report.Rows{Console: text.Console, Devices: inventory.Names(devices), Label: "device", CSV: f.csv}
	if len(devices) == 0 {
		rows.Devices, rows.Label = []string{p.Name}, ""
	}
	var results report.Reporter
	switch {
	case f.json:
		results = report.JSON{Console: text.Console}
	case f.csv:
		results = rows
	case p.printer != nil:
		results = p.printer(text.Console, rows.Devices)
	default:
		return []report.Reporter{rows, text}
	}
	text.Layout = report.Diagnostics
	return []report.Reporter{results, text}
}
