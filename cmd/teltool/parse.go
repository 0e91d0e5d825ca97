package main

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/textfsm"
	"github.com/teltool/teltool/lua"
)

// parseParams is arg.params in scripts/jobs/parse.lua.
type parseParams struct {
	Options struct{ Template, Platform, Command string }
	Read    lua.Func
}

func newParseCommand(p *process) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parse [FILE...]",
		Short: "Turn stored output into rows, with TextFSM templates",
		Long: `Turn the output of a command, stored in files or given on standard input, into one
table. Name a template, or a platform and a command to look up in an index.`,
		Example: `  teltool parse --template ports.textfsm sw1.txt
  teltool parse --platform cisco_ios --command "show version" --csv out/*.txt`,
	}
	f := &jobFlags{deviceFlags: &deviceFlags{process: p}}
	var params parseParams
	options := &params.Options
	cmd.Flags().StringVar(&options.Template, "template", "", "parse with the template in `FILE`")
	cmd.Flags().StringVar(&options.Platform, "platform", "", "the `NAME` of the platform that printed the text")
	cmd.Flags().StringVar(&options.Command, "command", "", "the `COMMAND` that printed the text")
	f.addTemplatesFlag(cmd.Flags())
	f.addCSVFlag(cmd.Flags())
	cmd.Flags().BoolVar(&f.json, "json", false, "print one line of JSON for each file")
	params.Read = func(_ context.Context, path ...string) (any, error) {
		text, err := files.ReadText(path[0], p.stdin)
		return []string{text.Text, text.Guess}, err
	}

	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		if err := checkAtMostOne(cmd, []string{"csv", "json"}); err != nil {
			return err
		}
		switch {
		case options.Template != "" && options.Platform+options.Command+f.templates == "":
			_, err = textfsm.Load(options.Template)
		case options.Template == "" && options.Platform != "" && options.Command != "":
			_, err = textfsm.FindIndex(f.templates, os.LookupEnv)
		default:
			err = usageError(cmd, errors.New("give either --template FILE, or --platform NAME and --command COMMAND"))
		}
		if err != nil {
			return err
		}
		if len(paths) == 0 {
			paths = []string{"-"}
		}
		return f.parseFiles(cmd.Context(), paths, params)
	}
	return cmd
}

// parseFiles runs the job on each file, and reports as for devices.
func (f *jobFlags) parseFiles(ctx context.Context, paths []string, params parseParams) error {
	job, err := runner.BuiltIn("parse")
	if err != nil {
		return err
	}
	console := report.NewConsole(f.stdout, f.stderr, f.getenv)
	rows := &report.Rows{Console: console, Devices: paths, CSV: f.csv}
	if len(paths) > 1 {
		rows.Label = "file"
	}
	var results report.Reporter = rows
	if f.json {
		results = report.JSON{Console: console}
	}
	reports := report.Start(results, report.Text{Console: console, Layout: report.Diagnostics, Alone: true})
	for _, path := range paths {
		env := lua.Env{Args: []string{path}, Params: params, LookupEnv: os.LookupEnv, Templates: f.templates}
		outcome, err := job.Scripts[0].Run(ctx, env)
		result := &report.Result{Name: path, Host: path, Status: report.OK}
		result.AddScript(job.Name, outcome, err)
		reports.Add(result)
	}
	if summary, err := reports.Finish(); err != nil || summary.Failed > 0 {
		return &exitError{statusFailed, err}
	}
	return nil
}
