package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/text/printable"
)

func newPlatformsCommand(p *process) *cobra.Command {
	return &cobra.Command{
		Use:   "platforms",
		Short: "List the platforms, with the names that other tools give them",
		Long: `List the platforms, with the names that other tools give them.

A file NAME.lua in the folder $TELTOOL_PLATFORMS, or else in teltool/platforms
under your configuration folder, adds the platform NAME.`,
		Args: operands("", 0, 0),
		RunE: func(*cobra.Command, []string) error {
			all, err := platform.All()
			if err != nil {
				return err
			}
			slices.SortFunc(all, func(a, b *platform.Definition) int { return strings.Compare(a.Name, b.Name) })
			table := tabwriter.NewWriter(p.stdout, 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "NAME\tDEVICES\tALSO CALLED\tFROM")
			for _, d := range all {
				row := fmt.Sprintf("%s\t%s\t%s\t%s", d.Name, d.Description, strings.Join(d.Aliases, ", "), cmp.Or(d.File, "built in"))
				fmt.Fprintln(table, printable.Text(row))
			}
			return failed(table.Flush())
		},
	}
}
