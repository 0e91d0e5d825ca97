package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/text/printable"
)

func newInitCommand(p *process) *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a starter inventory, script and test",
		Long: `Write a starter inventory, script and test in DIR, or here, with the definitions
that let an editor complete teltool's Lua API. No file is ever replaced: to renew
the definitions, delete .teltool/types and run init again.`,
		Args: operands("", 0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			dir := "."
			if len(args) > 0 {
				dir = args[0]
			}
			err := writeStarter(dir, func(path string, created bool) {
				verb := "kept "
				if created {
					verb = "wrote"
				}
				fmt.Fprintln(p.stdout, verb, printable.Line(path))
			})
			if err == nil {
				fmt.Fprint(p.stderr, "In that folder, try:\n  teltool run script.lua --demo\n  teltool test --demo\n")
			}
			return failed(err)
		},
	}
}
