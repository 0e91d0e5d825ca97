package driver

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// Shell holds the facts of a command line whose commands have an exit status.
type Shell struct {
	Status string // prints the last command's exit status; empty if there is none
	// SetStatus, with a number in place of %d, undoes what Status does to $?.
	SetStatus string
	// Prompt matches any prompt of a shell, besides the one that came after the
	// login. At another, such as vtysh's, Status is not typed.
	Prompt *pattern.Pattern

	Uptime string // prints the seconds since the kernel started
	// LogReaders matches a command that prints the kernel's messages on purpose.
	LogReaders *pattern.Pattern
}

// A Result is what a shell's command printed, and its exit status.
type Result struct {
	Output string
	Status int
}

// unknownStatus stands for an exit status that the device did not tell.
const unknownStatus = -1

// Exec runs a shell's command as Run does, but leaves it to the caller to judge the result.
func (d *Device) Exec(ctx context.Context, command string, options RunOptions) (Result, error) {
	if d.platform.Shell.Status == "" {
		return Result{}, d.cannot("tell a command's exit status")
	}
	if err := config.CheckLine(command); err != nil {
		return Result{}, d.flawError(fault.Script, err)
	}
	started := time.Now()
	output, err := d.outputOf(ctx, command, options)
	if err != nil {
		return Result{}, err
	}
	result, err := d.resultOf(ctx, command, output, started)
	if err == nil && result.Status == unknownStatus {
		err = d.dialog.Errorf(fault.Command, "%q was run, but no exit status could be read at the prompt %q", command, d.Prompt())
	}
	return result, err
}

// judgeByStatus decides whether a shell refused a command. Error words alone do not
// show that, since they may stand in a file that the command printed.
func (d *Device) judgeByStatus(ctx context.Context, command, output string, started time.Time, strict bool) (string, error) {
	result, err := d.resultOf(ctx, command, output, started)
	var doubt string
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case result.Status == unknownStatus:
		if refusal := d.checkAccepted(command, result.Output, dialog.RefusalLines); refusal != nil {
			return "", refusal
		}
		if err != nil { // After "reboot", a prompt may be the last that the device sends.
			doubt = d.dialog.Sprintf("the exit status of %q could not be read: ", command) + err.Error()
		}
	case result.Status != 0:
		if refusal := d.checkAccepted(command, result.Output, dialog.AnyLine); refusal != nil {
			return "", refusal
		}
		doubt = d.dialog.Sprintf("%q ended with status %s", command, strconv.Itoa(result.Status))
	}
	switch {
	case doubt != "" && strict:
		return "", fault.Errorf(fault.Command, "%s, and the run is strict%s", doubt, d.quoteOutput(result.Output))
	case doubt != "" && d.options.Warn != nil:
		d.options.Warn(doubt)
	}
	return result.Output, nil
}

func (d *Device) quoteOutput(output string) string {
	if output == "" {
		return ""
	}
	return d.dialog.Sprintf("; it printed %q", output)
}

// resultOf asks about the command that has just printed output. The Result holds
// what is known even after an error.
func (d *Device) resultOf(ctx context.Context, command, output string, started time.Time) (result Result, err error) {
	shell := &d.platform.Shell
	result = Result{dialog.TrimBlankLines(output), unknownStatus}
	if d.Prompt() != d.loginPrompt && !shell.Prompt.MatchString(d.Prompt()) {
		return result, nil
	}
	status, known, err := d.askNumber(ctx, shell.Status)
	if known {
		result.Status = int(status)
	}
	if err == nil && strings.Contains(output, "] ") && !shell.LogReaders.MatchString(command) {
		output, err = d.withoutKernelMessages(ctx, command, output, started)
		result.Output = dialog.TrimBlankLines(output)
	}
	if err == nil && result.Status > 0 && shell.SetStatus != "" { // The next command may look at $?.
		_, err = d.exchange(ctx, dialog.Command{Text: strings.Replace(shell.SetStatus, "%d", strconv.Itoa(result.Status), 1)})
	}
	return result, err
}

// askNumber returns the number that starts a line of a command's output.
// Other lines may be there too, such as a shell's notice of a job that has ended.
func (d *Device) askNumber(ctx context.Context, command string) (number float64, found bool, err error) {
	reply, err := d.exchange(ctx, dialog.Command{Text: command})
	for line := range strings.Lines(removeKernelMessages(reply.Output, func(float64) bool { return true })) {
		if word, _, _ := strings.Cut(strings.TrimSpace(line), " "); strings.Trim(word, "0123456789.") == "" {
			if number, notNumber := strconv.ParseFloat(word, 64); notNumber == nil {
				return number, err == nil, err
			}
		}
	}
	return 0, false, err
}
