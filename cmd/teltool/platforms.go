package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/text/printable"
)

func newPlatformsCommand(p *process) *cobra.Command {
	return &cobra.Command{
		Use:   "platforms [NAME]",
		Short: "List the platforms, or print the definition of one",
		Long: `List the platforms, with the names that other tools give them, the jobs that
each supports, and what it was checked against:

  program    the real program
  recording  a recording of a real device's show commands, but not of its login
  published  nothing: its facts come from other tools and from manuals

With NAME, which may be any of those names, print that platform's file.

A file NAME.lua in the folder $TELTOOL_PLATFORMS, or else in teltool/platforms
under your configuration folder, adds the platform NAME.`,
		Example: "  teltool platforms\n  teltool platforms fastiron > mine.lua",
		Args:    operands("", 0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return printPlatform(p.stdout, args[0])
			}
			return listPlatforms(p.stdout)
		},
	}
}

func listPlatforms(out io.Writer) error {
	all, broken := platform.All()
	slices.SortFunc(all, func(a, b *platform.Definition) int { return strings.Compare(a.Name, b.Name) })
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tDEVICES\tALSO CALLED\tEVIDENCE\tJOBS\tFROM")
	file, isFile := out.(*os.File)
	for _, d := range all {
		aliases := d.Aliases
		if len(aliases) > 1 && isFile && term.IsTerminal(int(file.Fd())) { // All of them would make each row several lines long.
			aliases = []string{aliases[0], "…"}
		}
		row := []string{d.Name, d.Description, strings.Join(aliases, ", "), evidenceOf(d), jobsOf(d), cmp.Or(d.File, "built in")}
		fmt.Fprintln(table, printable.Text(strings.Join(row, "\t")))
	}
	return cmp.Or(failed(table.Flush()), broken)
}

// printPlatform prints a valid platform file, so what it adds is a comment.
func printPlatform(out io.Writer, name string) error {
	d, err := platform.Load(name)
	if err != nil {
		return err
	}
	text, err := d.Text()
	if err != nil {
		return failed(err)
	}
	heading := fmt.Sprintf("-- %s (%s). Evidence: %s. Jobs: %s.", d.Name, cmp.Or(d.File, "built in"), evidenceOf(d), jobsOf(d))
	_, err = fmt.Fprintf(out, "%s\n%s", printable.Line(heading), printable.Text(string(text)))
	return failed(err)
}

func evidenceOf(d *platform.Definition) string { return cmp.Or(string(d.Evidence), "not stated") }

func jobsOf(d *platform.Definition) string {
	return strings.Join(slices.Insert(d.Jobs(), 0, "exec"), " ")
}
