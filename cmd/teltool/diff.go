package main

import (
	"bufio"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/printable"
)

func newDiffCommand(p *process) *cobra.Command {
	var name string
	var commands bool
	cmd := &cobra.Command{
		Use:   "diff OLD NEW --platform NAME",
		Short: "Compare two configurations, or print the commands from one to the other",
		Long: `Compare two stored configurations section by section, with no device. Comments,
timestamps and the order of lines are ignored, except where order matters, as in
an ACL. Secrets are masked. One of the files may be -, for standard input.

With --commands, print what turns OLD into NEW, ready for "teltool push".
Secrets are not masked there.

The exit status is 0 if they are the same, 1 if they differ, and 2 for an error.`,
		Example: "  teltool diff monday/sw1.cfg today/sw1.cfg --platform cisco_ios\n" +
			"  teltool diff today/sw1.cfg monday/sw1.cfg --platform cisco_ios --commands > undo.txt",
		Args: operands("two files, OLD and NEW", 2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case platform.IsAuto(name) || name == "":
				return usageError(cmd, errors.New("diff needs --platform, such as cisco_ios"))
			case args[0] == "-" && args[1] == "-":
				return usageError(cmd, errors.New("only one of the files can be standard input"))
			}
			return p.diff(name, args[0], args[1], commands)
		},
	}
	cmd.Flags().StringVar(&name, "platform", "", "the `NAME` of the platform that wrote the files")
	cmd.Flags().BoolVar(&commands, "commands", false, "print the commands that turn OLD into NEW")
	return cmd
}

func (p *process) diff(platformName, oldPath, newPath string, commands bool) error {
	definition, err := platform.Load(platformName)
	if err != nil {
		return err
	}
	old, err := p.readTree(definition, oldPath)
	if err != nil {
		return err
	}
	next, err := p.readTree(definition, newPath)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(p.stdout)
	var differs bool
	if commands {
		plan := old.CommandsTo(next)
		differs = plan.Differs()
		p.printPlan(out, old, plan)
	} else {
		rows := old.Compare(next)
		differs = len(rows) > 0
		printRows(out, old, rows)
	}
	if err := out.Flush(); err != nil || !differs {
		return err
	}
	return &exitError{status: statusFailed}
}

func (p *process) readTree(definition *platform.Definition, path string) (*config.Tree, error) {
	file, err := files.ReadText(path, p.stdin)
	if err != nil {
		return nil, err
	}
	if file.Guess != "" {
		p.warn(file.Guess)
	}
	tree, err := definition.Tree(file.Text)
	if flaw, ok := errors.AsType[*config.Flaw](err); ok {
		return nil, fmt.Errorf("%s: %s", file.Name, strings.Replace(err.Error(), fmt.Sprintf("%q", flaw.Text), fmt.Sprintf("%q", definition.Syntax.Redact(flaw.Text)), 1))
	}
	if err != nil {
		return nil, err
	}
	// From a file that was cut short would come commands that remove all the rest.
	if ends := definition.Syntax.Ends; ends != nil && !ends.MatchAnyLine(strings.ReplaceAll(file.Text, "\r", "")) {
		p.warn(fmt.Sprintf("%s lacks the last line of a configuration of %s, so it may be cut short", file.Name, definition.Name))
	}
	return tree, nil
}

func printRows(out *bufio.Writer, tree *config.Tree, rows []config.Row) {
	for _, row := range rows {
		for line := range strings.SplitSeq(tree.Masked(row.Node), "\n") {
			fmt.Fprintf(out, "%c%s\n", row.Mark, printable.Text(line))
		}
	}
}

func (p *process) printPlan(out *bufio.Writer, tree *config.Tree, plan *config.Plan) {
	for _, command := range plan.Commands {
		fmt.Fprintln(out, printable.Text(strings.ReplaceAll(command.Text, "\x03", "^C"))) // Both delimit a banner.
	}
	warn := func(findings []config.Finding, format string) {
		for _, f := range findings {
			line, _, _ := strings.Cut(strings.TrimSpace(tree.Masked(f.Node)), "\n")
			p.warn(fmt.Sprintf(format, line, f.Reason))
		}
	}
	warn(plan.Impossible, "%q is left as it is: %s")
	warn(plan.Risks, "%q: %s")
}
