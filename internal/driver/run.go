package driver

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// linesOfRefusal is how far into an output a refusal may stand. Further on, the
// same words are more likely a log or a file that the command shows.
const linesOfRefusal = 4

// anyLine lets a refusal stand anywhere.
const anyLine = -1

// RunOptions adjust one command.
type RunOptions struct {
	Answers []Answer
	Timeout time.Duration // the longest silence; zero for the device's
}

// Run runs a command and returns its output, without echo, pagers, prompt or
// the blank lines round it. A question that options do not answer is declined.
func (d *Device) Run(ctx context.Context, command string, options RunOptions) (string, error) {
	if err := d.checkLine(command); err != nil {
		return "", err
	}
	output, err := d.run(ctx, command, options)
	// Without an enable secret we have not tried for privilege, but it may be free.
	if fault.KindOf(err) == fault.Command && d.unprivileged() && d.platform.Config.Command != "" {
		switch enableErr := d.enable(ctx); {
		case enableErr == nil:
			return d.run(ctx, command, options)
		case errors.Is(enableErr, errNoEnableSecret):
			return "", fault.Errorf(fault.Command, "%w; it may need an enable secret, and none was given", err)
		}
	}
	return output, err
}

func (d *Device) run(ctx context.Context, command string, options RunOptions) (string, error) {
	if err := d.ready(ctx); err != nil {
		return "", err
	}
	x := exchange{command: command, answers: options.Answers, timeout: options.Timeout, arbitrary: true}
	if command == d.platform.Config.Command && command != "" && len(options.Answers) == 0 {
		d.guardConfig(&x)
	}
	output, err := d.exchange(ctx, x)
	if err == nil {
		err = d.checkAccepted(command, output, linesOfRefusal)
	}
	if err != nil {
		return "", err
	}
	return trimBlankLines(output), nil
}

// checkLine refuses text that the device would take for more than one line, or for keys.
func (d *Device) checkLine(text string) error {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }) {
		return d.errorf(fault.Script, "%q holds a line break or control character; a command is one line of text", text)
	}
	return nil
}

func (d *Device) checkAccepted(command, output string, lines int) error {
	if refusal := d.refusalIn(output, lines); refusal != "" {
		return d.errorf(fault.Command, "the device refused %q: %q", strings.TrimSpace(command), refusal)
	}
	return nil
}

// refusalIn returns the refusal that starts within so many lines of output.
func (d *Device) refusalIn(output string, lines int) string {
	for rest := view(output); len(rest) > 0 && lines != 0; {
		text, after, _ := bytes.Cut(rest, []byte{'\n'})
		text = bytes.TrimSpace(text[:min(len(text), longestPrompt)])
		if d.platform.Errors.Match(text) {
			return string(bytes.TrimSpace(rest[:min(len(rest), longestPrompt/3)]))
		}
		if rest = after; len(text) > 0 && !d.platform.Logs.Match(text) {
			lines--
		}
	}
	return ""
}

// Save makes the configuration outlast a restart, and answers what that asks.
func (d *Device) Save(ctx context.Context) error {
	save := d.platform.Save
	switch {
	case save.Automatic:
		return nil
	case save.Command == "":
		return d.cannot("save the configuration")
	}
	if err := d.readyWithPrivilege(ctx); err != nil {
		return err
	}
	x := exchange{command: save.Command, answers: save.Answers, yes: true, defaults: true, timeout: max(save.Timeout, d.options.Timeout)}
	return d.runAndConfirm(ctx, x, save.Done)
}

// runAndConfirm runs a command whose failure must not go unnoticed, in whatever
// words it comes: if it says anything, one line must match success.
func (d *Device) runAndConfirm(ctx context.Context, x exchange, success *pattern.Pattern) error {
	output, err := d.exchange(ctx, x)
	if err == nil {
		err = d.checkAccepted(x.command, output, anyLine)
	}
	if err == nil && success != nil && len(d.lastLine(view(output)).text) > 0 && !hasLine(view(output), success) {
		return d.errorf(fault.Command, "the device did not confirm %q; it said %q", x.command, trimBlankLines(output))
	}
	return err
}
