// Package driver drives a command line: it logs in, runs commands, reads the
// configuration and changes it. What differs between vendors is data, in a Platform.
//
// The driver keeps six rules:
//
//  1. It waits for evidence, never for a clock. It lets the line settle only
//     when a guess is ambiguous.
//  2. A prompt is learnt from the device, stands at the end of the stream, and
//     is learnt again when it may have changed.
//  3. It reads what a terminal would show, and answers the terminal's queries.
//  4. A secret goes only to a prompt that asks for it, and only once.
//  5. A configuration is returned only when it is known to be whole.
//  6. Reading changes nothing on the device.
package driver

import (
	"context"
	"fmt"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

// Options say how to drive one device.
type Options struct {
	Platform *Platform
	// Candidates, if there are any, are what the device may turn out to be.
	// Platform then serves to log in, and stays if none is recognised.
	Candidates []*Platform

	Username, Password, Enable string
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
	session  *expect.Session
	screen   *vt.Screen
	secrets  secret.Set
	received int // bytes, in this conversation

	prompt      prompt
	enabledAt   string // the prompt that enable led to, which is not a mode's even if the host's name looks like one
	echoes      echoing
	echoesTwice bool
	hasEchoed   bool // a command, so there may be a line editor even if the last echo was missed

	sentPassword bool
	triedEnable  bool
	pagerIsOff   bool // as far as we know
	busy         bool // the last command has not come back to a prompt
	halfChanged  bool // a change failed, and its mode has not been left
}

// Open logs in over session, gains privilege if it has a secret for that, and
// turns paging off. The caller closes the session, even if Open fails.
func Open(ctx context.Context, session *expect.Session, options Options) (*Device, error) {
	d := &Device{
		options:  options,
		platform: options.Platform,
		session:  session,
		screen:   vt.NewScreen(options.Cols, options.Rows),
	}
	d.Hide(options.Password, options.Enable)
	greeting, err := d.login(ctx)
	if err == nil && len(options.Candidates) > 0 {
		err = d.detect(ctx, greeting)
	}
	if err == nil {
		err = d.prepare(ctx)
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Platform returns the platform in use, which may have been detected.
func (d *Device) Platform() *Platform { return d.platform }

// Prompt returns the prompt that was last seen.
func (d *Device) Prompt() string { return d.prompt.text }

// Hide keeps secrets out of transcripts and messages.
func (d *Device) Hide(secrets ...string) {
	d.secrets.Add(secrets...)
	d.session.Hide(secrets...)
}

// prepare brings a session, which a console may have left in any mode, to
// where commands can run.
func (d *Device) prepare(ctx context.Context) error {
	if err := d.backOut(ctx); err != nil {
		return fmt.Errorf("the device was found in configuration mode: %w", err)
	}
	if !d.wantsEnable() {
		// The first prompt may have been a line of a banner, so look again afterwards.
		if err := d.setUp(ctx); err != nil || !d.wantsEnable() {
			return err
		}
	}
	return d.enable(ctx)
}

// setUp takes a refusal in its stride: the pager can be answered instead.
func (d *Device) setUp(ctx context.Context) error {
	if d.options.SkipSetup {
		return nil
	}
	accepted := len(d.platform.Setup) > 0
	for _, command := range d.platform.Setup {
		output, err := d.exchange(ctx, exchange{command: command})
		if err != nil {
			return err
		}
		accepted = accepted && d.refusalIn(output, linesOfRefusal) == ""
	}
	d.pagerIsOff = accepted
	return nil
}

// ready finishes what an earlier failure left, so that nothing is typed blind.
func (d *Device) ready(ctx context.Context) error {
	if d.busy {
		if err := d.catchUp(ctx); err != nil {
			return fmt.Errorf("an earlier command has not finished: %w", err)
		}
	}
	if d.halfChanged {
		return d.abandonChange(ctx)
	}
	return nil
}

// Logout leaves the device, if we logged in to it, so that a console does not
// stay open. Nothing depends on it, so it waits only a moment and cannot fail.
func (d *Device) Logout(ctx context.Context) {
	if !d.sentPassword || d.busy || d.ready(ctx) != nil {
		return
	}
	for _, command := range d.platform.Logout.Commands {
		x := exchange{command: command, answers: d.platform.Logout.Answers, timeout: 2 * d.settle()}
		if _, err := d.exchange(ctx, x); err != nil {
			return
		}
	}
}

// errorf returns an error whose message holds no secret.
func (d *Device) errorf(kind fault.Kind, format string, args ...string) error {
	masked := make([]any, len(args))
	for i, arg := range args {
		masked[i] = d.secrets.Tail([]byte(arg))
	}
	return fault.Errorf(kind, format, masked...)
}

// cannot returns the error for a job that the platform has no facts for.
func (d *Device) cannot(job string) error {
	return fault.Errorf(fault.Script,
		"platform %q does not know how to %s; name the device's platform with --platform or a platform column (teltool platforms lists them)",
		d.platform.Name, job)
}
