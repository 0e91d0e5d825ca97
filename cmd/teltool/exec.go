package main

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
)

// execParams is arg.params in scripts/jobs/exec.lua.
type execParams struct {
	Path         string // empty to print
	Redact, Echo bool
	Answers      [][2]string
}

func newExecCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "exec COMMAND...",
		Short: "Run commands on each device",
		Long: `Run commands on each device, and print each device's output in one piece. Each
argument is one command. A device stops at the first that it refuses.`,
		Example: `  teltool exec --demo "show version" "show clock"
  teltool exec -i switches.csv --answer '[confirm]=y' "clear counters"`,
		Args: operands("a command", 1, math.MaxInt),
	}
	var params execParams
	folder := store.Folder{Extension: ".txt"}
	cmd.Flags().StringVarP(&folder.Dir, "output", "o", "", "store the output as `DIR`/NAME.txt instead of printing it")
	cmd.Flags().BoolVar(&params.Redact, "redact", false, "mask the secrets in the output")
	cmd.Flags().BoolVar(&params.Echo, "echo", false, "put each command before its output")
	answers := cmd.Flags().StringArray("answer", nil, "reply to a question that holds some text, as `TEXT=REPLY` (repeatable)")

	return f.command(cmd, func(commands []string) (plan, error) {
		for _, command := range commands {
			if strings.ContainsFunc(command, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
				return plan{}, fmt.Errorf("the command %q holds a line break or a control character; give each line as an argument", command)
			}
		}
		var err error
		if params.Answers, err = parseAnswers(*answers); err != nil {
			return plan{}, err
		}
		job, err := runner.BuiltIn("exec")
		job.Args, job.Params = commands, func(*inventory.Device) any { return params }
		if !cmd.Flags().Changed("output") {
			return plan{Job: job, layout: report.Headed}, err
		}
		job.Params = func(d *inventory.Device) any {
			own := params
			own.Path = folder.Path(d.Name)
			return own
		}
		prepare := func([]*inventory.Device, *runner.Runner) error { return folder.Prepare() }
		return plan{Job: job, layout: report.Statuses, prepare: prepare}, err
	})
}

// parseAnswers reads the values of --answer.
func parseAnswers(values []string) (answers [][2]string, err error) {
	for _, value := range values {
		question, reply, found := strings.Cut(value, "=")
		if !found || question == "" {
			return nil, fmt.Errorf("--answer %q: write TEXT=REPLY, as in '[confirm]=y'", value)
		}
		answers = append(answers, [2]string{question, reply})
	}
	return answers, nil
}
