package driver

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// RunOptions adjust one command.
type RunOptions struct {
	Answers []Answer
	Timeout time.Duration // the longest silence; zero for the device's
	Strict  bool          // a shell's exit status other than 0 is a failure, and no warning
}

// Run runs a command and returns its output, without echo, pagers, prompt or
// the blank lines round it. A question that options do not answer is declined.
func (d *Device) Run(ctx context.Context, command string, options RunOptions) (string, error) {
	if err := config.CheckLine(command); err != nil {
		return "", d.flawError(fault.Script, err)
	}
	output, err := d.run(ctx, command, options)
	// Without an enable secret we have not tried for privilege, but it may be free.
	if isRefusal(err) && d.modes.unprivileged() && d.platform.Config.Command != "" {
		switch enableErr := d.modes.enable(ctx); {
		case enableErr == nil:
			return d.run(ctx, command, options)
		case errors.Is(enableErr, errNoEnableSecret):
			return "", fault.Errorf(fault.Command, "%w; it may need an enable secret, and none was given", err)
		}
	}
	return output, err
}

func (d *Device) run(ctx context.Context, text string, options RunOptions) (string, error) {
	started := time.Now()
	output, err := d.outputOf(ctx, text, options)
	if err != nil {
		return "", err
	}
	if d.platform.Shell.Status != "" && text != "" {
		return d.judgeByStatus(ctx, text, output, started, options.Strict)
	}
	if err := d.checkAccepted(text, output, dialog.RefusalLines); err != nil {
		return "", err
	}
	return dialog.TrimBlankLines(output), nil
}

// outputOf types a user's command, and returns all that it printed.
func (d *Device) outputOf(ctx context.Context, text string, options RunOptions) (string, error) {
	if err := d.ready(ctx); err != nil {
		return "", err
	}
	command := dialog.Command{Text: text, Answers: options.Answers, Careful: d.modes.configuring()}
	if text == d.platform.Config.Command && text != "" && len(options.Answers) == 0 {
		command = showCommand(d, text)
	}
	command.Arbitrary = true
	x := d.dialog.Exchange(command)
	err := d.await(ctx, x, cmp.Or(options.Timeout, d.timeout))
	return x.Reply().Output, err
}

// isRefusal reports whether err says that the device read a command and turned it down.
func isRefusal(err error) bool { return errors.Is(err, dialog.ErrRefused) }

// flawError gives a kind to an error of package config, and masks the secrets in it.
func (d *Device) flawError(kind fault.Kind, err error) error {
	flaw, isFlaw := errors.AsType[*config.Flaw](err)
	if !isFlaw {
		return err
	}
	flaw.Text = d.dialog.Secrets.Tail([]byte(d.platform.Syntax.Redact(flaw.Text)))
	return fault.Errorf(kind, "%w", flaw)
}
