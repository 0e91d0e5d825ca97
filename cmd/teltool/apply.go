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
		Short: "Make each device's configuration hold the lines of a file",
		Long: `Make each device's configuration hold the lines of a file, and lack those that
it negates, as in "no ntp server 192.0.2.1". Only what is missing is sent, and
the result is read back. A device that fails is rolled back.`,
		Example: `  teltool apply ntp.txt -i switches.csv --check
  teltool apply acl.txt -i switches.csv --exact 'ip access-list extended MGMT' --confirm 5m --save`,
		Args: operands("a file of changes", 1, 1),
	}
	check := cmd.Flags().Bool("check", false, "print each device's commands, and change nothing")
	diff := cmd.Flags().Bool("diff", false, "print what changed")
	exact := cmd.Flags().StringArray("exact", nil, "also remove what the file lacks, where a line starts with the words of the regular expression `PATTERN` (repeatable)")
	safeguards := newRolloutFlags(cmd.Flags(), true)
	cmd.Flags().BoolVar(&safeguards.options.Yes, "yes", false, "agree when a device asks whether to go on")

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
