package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/store"
)

// applyParams is arg.params in scripts/jobs/apply.lua.
type applyParams struct {
	Lines   []string
	Exact   []string // regular expressions
	Check   bool
	Diff    string // see diffFile
	Options rolloutOptions
}

func newApplyCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "apply FILE",
		Short: "Send only the lines of a file that each device lacks, and undo on failure",
		Long: `Compare FILE with each device's configuration, and send only the lines that are
missing. A line such as "no ntp server 192.0.2.1" is sent only if there is
something to remove. The result is read back, and a device that fails is rolled
back.`,
		Example: `  teltool apply ntp.txt -i switches.csv --check
  teltool apply acl.txt -i switches.csv --exact 'ip access-list extended MGMT' --confirm 5m --save`,
		Args: operands("a file of changes", 1, 1),
	}
	check := cmd.Flags().Bool("check", false, "print the commands that would be sent, and change nothing")
	diff := cmd.Flags().Bool("diff", false, "print what changed")
	exact := cmd.Flags().StringArray("exact", nil, "in lines and sections that start with `PATTERN`, a regular expression, also remove what the file lacks (repeatable)")
	safeguards := newRolloutFlags(cmd.Flags(), true)
	cmd.Flags().BoolVar(&safeguards.options.Yes, "yes", false, "answer yes when a device asks for confirmation")

	return f.command(cmd, func(args []string) (plan, error) {
		expressions, err := exactExpressions(*exact)
		if err != nil {
			return plan{}, err
		}
		p, err := safeguards.plan(f.process, "apply", args[0], *check)
		if err != nil {
			return plan{}, err
		}
		source, err := f.useChangeFile(&p, args[0], func(definition *platform.Definition, lines []string) error {
			_, err := definition.ChangeTree(strings.Join(lines, "\n"))
			return cmp.Or(err, safeguards.checkPlatform(definition))
		})
		p.Params = func(d *inventory.Device) any {
			return applyParams{source.For(d).Text, expressions, *check, diffFile(d, *diff), safeguards.optionsFor(d)}
		}
		return p, err
	})
}

// exactExpressions makes each pattern match whole words from the start of a line, so that
// "interface Gi0/1" does not empty Gi0/10. One that starts with ^ is taken as it is.
func exactExpressions(patterns []string) (expressions []string, err error) {
	for _, pattern := range patterns {
		if _, err := regexp.Compile(pattern); err != nil {
			return nil, fmt.Errorf("--exact: %w", err)
		}
		if !strings.HasPrefix(pattern, "^") {
			pattern = `^(?:` + strings.TrimSpace(pattern) + `)(?:\s|$)`
		}
		expressions = append(expressions, pattern)
	}
	return expressions, nil
}

// diffFile returns the name that heads the diff of a device's configuration, or "" if none is wanted.
func diffFile(d *inventory.Device, wanted bool) string {
	if !wanted {
		return ""
	}
	return store.Backups("").Path(d.Name)
}
