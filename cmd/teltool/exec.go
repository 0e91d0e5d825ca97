package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/internal/textfsm"
	"github.com/teltool/teltool/lua"
)

// execParams is arg.params in scripts/jobs/exec.lua.
type execParams struct {
	Path         string // empty to print
	Redact, Echo bool
	Commands     []string
	Mask         lua.Func // hides the secrets that were filled in; nil without --template
	Answers      [][2]string
	Nameless     bool     // an echo leaves out the device's name, so that outputs can be equal
	Parse, Rows  bool     // return the rows that templates find; return a row for each command
	Keep         lua.Func // if set, is given each command and its output
}

type execFlags struct {
	*jobFlags
	params                  execParams
	folder                  store.Folder
	answers                 []string
	template, prefix, group bool
}

func newExecCommand(jobs *jobFlags) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "exec COMMAND...",
		Short: "Run commands on each device",
		Long: `Run commands on each device, and print each device's output in one piece. Each
argument is one command, so put quotes round a command that has spaces. A device
stops at the first command that it refuses.`,
		Example: `  teltool exec --demo "show version" "show clock"
  teltool exec --demo --group "show ip interface brief"
  teltool exec -i switches.csv --answer '[confirm]=y' "clear counters"
  teltool exec -i switches.csv --template "show interfaces {{uplink}}"`,
		Args: operands("a command", 1, math.MaxInt),
	}
	f, flags := &execFlags{jobFlags: jobs, folder: store.Folder{Extension: ".txt"}}, cmd.Flags()
	flags.StringVarP(&f.folder.Dir, "output", "o", "", "store the output as `DIR`/NAME.txt instead of printing it")
	flags.BoolVar(&f.params.Redact, "redact", false, "mask the secrets in the output, and in logs")
	flags.BoolVar(&f.params.Echo, "echo", false, "put each command before its output")
	flags.StringArrayVar(&f.answers, "answer", nil, "reply to a question that holds some text, as `TEXT=REPLY` (repeatable)")
	flags.BoolVar(&f.template, "template", false, "fill in {{column}} and {{env.NAME}} in the commands and the answers")
	flags.BoolVar(&f.prefix, "prefix", false, "put the device's name before each line")
	flags.BoolVar(&f.group, "group", false, "print identical outputs once, with their devices")
	flags.BoolVar(&f.params.Parse, "parse", false, "turn the output into rows, with TextFSM templates")
	f.addTemplatesFlag(flags)
	f.addCSVFlag(flags)

	return f.command(cmd, func(commands []string) (plan, error) {
		if err := f.check(cmd, commands); err != nil {
			return plan{}, err
		}
		var err error
		if f.params.Answers, err = parseAnswers(f.answers); err != nil {
			return plan{}, err
		}
		job, err := runner.BuiltIn("exec")
		if err != nil {
			return plan{}, err
		}
		f.params.Commands = commands
		return f.plan(job, flags.Changed("output"))
	})
}

func (f *execFlags) check(cmd *cobra.Command, commands []string) error {
	for _, command := range commands {
		if strings.ContainsFunc(command, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
			return fmt.Errorf("the command %q holds a line break or a control character; give each line as an argument", command)
		}
	}
	if err := checkAtMostOne(cmd,
		[]string{"output", "parse", "prefix", "group"}, []string{"output", "csv"}, []string{"echo", "csv"}, []string{"echo", "parse"},
	); err != nil {
		return err
	}
	if f.params.Parse {
		_, err := textfsm.FindIndex(f.templates, os.LookupEnv)
		return err
	}
	if f.templates != "" {
		return usageError(cmd, errors.New("--templates needs --parse"))
	}
	return nil
}

func (f *execFlags) plan(job runner.Job, stores bool) (plan, error) {
	f.params.Nameless, f.params.Rows = f.group, f.csv
	p := plan{Job: job, layout: report.Headed, printer: f.printer()}
	if stores {
		p.layout = report.Statuses
	}
	texts, outputs := &changefile.Texts{Getenv: f.getenv}, &report.CommandOutputs{}
	if f.template {
		if err := f.params.addTo(texts); err != nil {
			return plan{}, err
		}
		p.Secrets = func(d *inventory.Device) []string { return texts.Secrets(d).Values() }
	}
	p.Params = func(d *inventory.Device) any {
		own := f.params
		if f.template {
			own = own.filledIn(texts, d)
		}
		if stores {
			own.Path = f.folder.Path(d.Name)
		} else if f.json {
			own.Keep = func(_ context.Context, args ...string) (any, error) {
				outputs.Add(d.Name, report.CommandOutput{Command: args[0], Output: args[1]})
				return true, nil
			}
		}
		return own
	}
	p.check = texts.Check
	p.prepare = func(_ []*inventory.Device, r *runner.Runner) error {
		r.Reporters = slices.Insert(r.Reporters, 0, report.Reporter(outputs))
		if !stores {
			return nil
		}
		return f.folder.Prepare()
	}
	return p, nil
}

// printer returns nil for the usual output.
func (f *execFlags) printer() func(*report.Console, []string) report.Reporter {
	switch {
	case f.prefix:
		return func(console *report.Console, _ []string) report.Reporter { return report.Prefixed{Console: console} }
	case f.group:
		return func(console *report.Console, devices []string) report.Reporter {
			return &report.Grouped{Console: console, Devices: devices}
		}
	}
	return nil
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
