// Package driver drives a command line: it logs in, moves between modes, reads
// the configuration and changes it. What differs between vendors is data, in a
// Platform. Package dialog types each command, and package config judges each text.
//
// Success needs evidence. That no known error matched is none, and neither is silence:
//
//  1. A line that changes a device gets its Enter only after its echo.
//  2. An unknown reply to such a line is settled by reading the configuration back.
//  3. The prompt is learnt from the device, and a change commits only its own edits.
//  4. A configuration must pass every check, and two readings of it must agree.
//  5. Output runs from its command's echo to a later prompt.
//  6. A secret goes only to a prompt that asks for it, and only once.
//  7. Reading changes nothing, and a device that behaves well is never waited for.
package driver

import (
	"context"
	"fmt"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// Options say how to drive one device.
type Options struct {
	Platform *Platform
	// Candidates, if there are any, are what the device may turn out to be.
	// Platform then serves to log in, and stays if none is recognised.
	Candidates []*Candidate
	// Interpreter calls the platform's hooks. Without one, a job that needs a hook fails.
	Interpreter Interpreter
	// Warn, if set, is told what a person should know of a job that goes on.
	Warn func(text string)

	Username, Password, Enable string
	Logins
	// Authenticated says that the transport has logged in already.
	Authenticated bool
	// SkipSetup leaves the pager and the width alone, for a person who takes over.
	SkipSetup bool

	Timeout    time.Duration // the longest silence
	MaxOutput  int           // the most bytes of output from one command
	Cols, Rows int           // the size that the device was told
}

// A Device is a session that is logged in. Its methods belong to one goroutine.
type Device struct {
	options  Options
	platform *Platform
	wire
	modes modes
	width width

	loginPrompt string // the one that came after the login
	// mustLogOut says that we sent a password, so the session is ours to end.
	mustLogOut bool
	// woken says that the line was silent until we pressed Enter.
	woken bool
	// leftConsole says that we logged out, so what is typed would go to a login prompt.
	leftConsole bool
	// unfinished is a change that failed, and whose mode has not been left.
	unfinished *transaction
}

// Open logs in over session, gains privilege if it has a secret for that, and
// turns paging off. The caller closes the session, even if Open fails.
func Open(ctx context.Context, session *expect.Session, options Options) (*Device, error) {
	d := &Device{options: options, platform: options.Platform, wire: newWire(session, options)}
	d.modes.device = d
	d.Hide(options.Password, options.Enable)
	greeting, err := logIn(ctx, d)
	if err == nil && len(options.Candidates) > 0 {
		err = detect(ctx, d, greeting)
	}
	if err == nil {
		err = d.modes.start(ctx)
	}
	d.loginPrompt = d.Prompt()
	if hook := d.platform.Prepare; err == nil && hook != nil && !options.SkipSetup {
		if options.Interpreter == nil {
			return nil, d.cannotCall(hook)
		}
		err = options.Interpreter.Prepare(ctx, hook, d)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Platform returns the platform in use, which may have been detected.
func (d *Device) Platform() *Platform { return d.platform }

// Prompt returns the prompt that was last seen.
func (d *Device) Prompt() string { return d.dialog.Prompt() }

// Hide keeps secrets out of transcripts and messages.
func (d *Device) Hide(secrets ...string) {
	d.dialog.Secrets.Add(secrets...)
	d.session.Hide(secrets...)
}

// setUp ignores a refusal, since old releases lack these commands, and the pager can be answered instead.
func (d *Device) setUp(ctx context.Context) (accepted bool, err error) {
	if d.options.SkipSetup || len(d.platform.Setup) == 0 {
		return false, nil
	}
	accepted = true
	for _, command := range d.platform.Setup {
		reply, err := d.exchange(ctx, dialog.Command{Text: command})
		if err != nil {
			return false, err
		}
		refused := d.dialog.RefusalIn(reply.Output, dialog.RefusalLines) != ""
		accepted = accepted && !refused
		d.width.note(command, refused)
	}
	d.dialog.NotePagerOff(accepted)
	return accepted, nil
}

// ready finishes what an earlier failure left, so that nothing is typed blind.
func (d *Device) ready(ctx context.Context) error {
	if d.leftConsole {
		return fault.Errorf(fault.Closed, "the session has logged out")
	}
	if err := d.catchUp(ctx); err != nil || d.unfinished == nil {
		return err
	}
	return d.unfinished.discard(ctx)
}

// Logout leaves the device, if we logged in to it, so that a console does not
// stay open. Nothing depends on it, so it waits only a moment and cannot fail.
func (d *Device) Logout(ctx context.Context) {
	if !d.mustLogOut || d.dialog.State() != dialog.Ready || d.ready(ctx) != nil {
		return
	}
	for _, command := range d.platform.Logout.Commands {
		x := d.dialog.Exchange(dialog.Command{Text: command, Answers: d.platform.Logout.Answers})
		// The device usually hangs up here, which needs no explaining.
		if d.converse(ctx, x, 2*d.dialog.Settle(), func(cause error) error { return cause }) != nil {
			return
		}
	}
}

// GainPrivilege makes sure that the session has it, if the platform's prompt tells.
func (d *Device) GainPrivilege(ctx context.Context) error { return d.modes.readyWithPrivilege(ctx) }

// Warn passes a text that holds no secret to Options.Warn.
func (d *Device) Warn(text string) {
	if d.options.Warn != nil {
		d.options.Warn(text)
	}
}

func (d *Device) warnf(format string, args ...string) { d.Warn(d.dialog.Sprintf(format, args...)) }

// cannot returns the error for a job that the platform has no facts for.
func (d *Device) cannot(job string) error {
	advice := "if that is the right platform, add the missing fields in a platform file of your own"
	if d.platform.Name == "generic" {
		advice = "name the device's platform with --platform or a platform column (teltool platforms lists them), or start a new one with teltool learn"
	}
	return fault.Errorf(fault.Script, "platform %q does not know how to %s; %s", d.platform.Name, job, advice)
}

func (d *Device) cannotCall(hook Hook) error {
	return fmt.Errorf("platform %q has the function %s, which only a script can call", d.platform.Name, hook.Name())
}
