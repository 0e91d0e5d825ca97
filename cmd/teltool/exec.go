package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/lua"
)

// execParams is arg.params in scripts/jobs/exec.lua.
type execParams struct {
	Path         string // empty to print
	Redact, Echo bool
	Commands     []string
	Mask         lua.Func // hides the secrets that were filled in; nil without --template
	Answers      [][2]string
}

func newExecCommand(f *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "exec COMMAND...",
		Short: "Run commands on each device",
		Long: `Run commands on each device, and print each device's output in one piece. Each
argument is one command. A device stops at the first that it refuses.`,
		Example: `  teltool exec --demo "show version" "show clock"
  teltool exec -i switches.csv --answer '[confirm]=y' "clear counters"
  teltool exec -i switches.csv --template "show interfaces {{uplink}}"`,
		Args: operands("a command", 1, math.MaxInt),
	}
	var params execParams
	folder := store.Folder{Extension: ".txt"}
	cmd.Flags().StringVarP(&folder.Dir, "output", "o", "", "store the output as `DIR`/NAME.txt instead of printing it")
	cmd.Flags().BoolVar(&params.Redact, "redact", false, "mask the secrets in the output")
	cmd.Flags().BoolVar(&params.Echo, "echo", false, "put each command before its output")
	answers := cmd.Flags().StringArray("answer", nil, "reply to a question that holds some text, as `TEXT=REPLY` (repeatable)")
	template := cmd.Flags().Bool("template", false, "fill in {{column}} and {{env.NAME}} in the commands and the answers")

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
		params.Commands = commands
		job, err := runner.BuiltIn("exec")
		if err != nil {
			return plan{}, err
		}
		p, stores := plan{Job: job, layout: report.Headed}, cmd.Flags().Changed("output")
		texts := &changefile.Texts{Getenv: f.getenv}
		if *template {
			if err := params.addTo(texts); err != nil {
				return plan{}, err
			}
			p.Secrets = func(d *inventory.Device) []string { return texts.Secrets(d).Values() }
		}
		if stores {
			p.layout = report.Statuses
		}
		p.Params = func(d *inventory.Device) any {
			own := params
			if *template {
				own = params.filledIn(texts, d)
			}
			if stores {
				own.Path = folder.Path(d.Name)
			}
			return own
		}
		p.prepare = func(devices []*inventory.Device, _ *runner.Runner) error {
			if err := texts.Check(devices); err != nil || !stores {
				return err
			}
			return folder.Prepare()
		}
		return p, nil
	})
}

func (p execParams) addTo(texts *changefile.Texts) error {
	var problems []error
	for i, command := range p.Commands {
		problems = append(problems, texts.Add(fmt.Sprintf("command %d", i+1), command))
	}
	for i, answer := range p.Answers {
		name := fmt.Sprintf("answer %d", i+1)
		problems = append(problems, texts.Add(name, answer[0]), texts.Add(name, answer[1]))
	}
	return errors.Join(problems...)
}

func (p execParams) filledIn(texts *changefile.Texts, d *inventory.Device) execParams {
	own, secrets := p, texts.Secrets(d)
	own.Commands, own.Answers = nil, nil
	own.Mask = func(_ context.Context, args ...string) (any, error) { return secrets.Mask(args[0]), nil }
	for _, command := range p.Commands {
		own.Commands = append(own.Commands, texts.Render(command, d))
	}
	for _, answer := range p.Answers {
		own.Answers = append(own.Answers, [2]string{texts.Render(answer[0], d), texts.Render(answer[1], d)})
	}
	return own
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
