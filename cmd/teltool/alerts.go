package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/runner"
)

// alertFlags say whom to tell about a job.
type alertFlags struct {
	quiet               bool
	html                string
	onChange, onFailure string
	webhook             string
}

func (a *alertFlags) addFlags(flags *pflag.FlagSet) {
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print only changes and failures; without any, call no webhook")
	flags.StringVar(&a.html, "html", "", "write a report as one HTML page to `FILE`")
	flags.StringVar(&a.onChange, "on-change", "", "shell `COMMAND` to run for each changed device, with the masked diff as its input")
	flags.StringVar(&a.onFailure, "on-failure", "", "shell `COMMAND` to run for each failed device")
	flags.StringVar(&a.webhook, "webhook", "", "post a summary to a Slack or Mattermost `URL`; env:NAME reads the URL from a variable")
}

// quieten applies -q to the reporters that print.
func (a *alertFlags) quieten(printing []report.Reporter) {
	for at, reporter := range printing {
		if a.quiet {
			printing[at] = report.Quiet{Reporter: reporter}
		}
	}
}

// addReporters comes last, so that hooks find the files, the commit and the
// other reports made, and the webhook can tell of whatever failed.
func (a *alertFlags) addReporters(r *runner.Runner, getenv func(string) string) error {
	before := len(r.Reporters)
	if a.html != "" {
		html, err := report.NewHTML(a.html, r.Job.Name)
		if err != nil {
			return err
		}
		r.Reporters = append(r.Reporters, html)
	}
	for _, hook := range []*report.Hook{
		{Flag: "--on-failure", Command: a.onFailure, On: report.Failed},
		{Flag: "--on-change", Command: a.onChange, On: report.Changed},
	} {
		if hook.Job, hook.Console = r.Job.Name, r.Logs.Console; hook.Command != "" {
			r.Reporters = append(r.Reporters, hook)
		}
	}
	if address := a.webhook; address != "" {
		if variable, found := strings.CutPrefix(address, "env:"); found {
			if address = getenv(variable); address == "" {
				return fmt.Errorf("--webhook names the variable %s, which is empty or not set", variable)
			}
		}
		webhook, err := report.NewWebhook(address, r.Job.Name, a.quiet)
		if err != nil {
			return err
		}
		r.Reporters = append(r.Reporters, webhook)
	}
	r.Env.Diffs = len(r.Reporters) > before
	return nil
}
