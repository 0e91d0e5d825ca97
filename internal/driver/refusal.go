package driver

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// ErrBeforeLogin marks a hang-up before any password was sent. Connecting
// again then cannot lock an account.
var ErrBeforeLogin = errors.New("before logging in")

type beforeLogin struct{ error }

func (e beforeLogin) Unwrap() []error { return []error{e.error, ErrBeforeLogin} }

// ErrPasswordRefused marks a login in which the device refused the password, and nothing else can have been wrong.
var ErrPasswordRefused = errors.New("the password was refused")

type passwordRefused struct{ error }

func (e passwordRefused) Unwrap() []error { return []error{e.error, ErrPasswordRefused} }

var loginRefused = pattern.Lazy(`(?i)^\W*(?:error\W+)?(?:(?:local |user )?(?:login|logon|authentication|authorization|access)(?: is| has)? ` +
	`(?:incorrect|invalid|fail|denied|rejected)|(?:bad|invalid|incorrect|wrong) (?:pass|user|login|secret)|permission denied|username or password)`)

// refusal returns the words in which the device turned the login down, if it did.
func (l *login) refusal() string {
	for recent := range l.LastLines(l.Screen().Text(), dialog.RefusalLines) {
		if loginRefused.Match(recent.Text) {
			return string(recent.Text)
		}
	}
	return ""
}

func (l *login) refused() error {
	if said := l.refusal(); said != "" {
		return l.blame(l.Errorf(fault.Auth, "the device refused the login: %q", said))
	}
	return l.blame(fault.Errorf(fault.Auth, "the device refused the login: it asked again after the password"))
}

// blame marks a refusal as the password's, unless a one-time code may be the cause.
func (l *login) blame(refusal error) error {
	if l.sentCode {
		return fmt.Errorf("%w, after the one-time code", refusal)
	}
	return passwordRefused{refusal}
}

func (l *login) explain(cause error) error {
	closed, shown := errors.Is(cause, expect.ErrClosed), slices.Concat(l.greeting, l.Screen().Text())
	ended := closed || errors.Is(cause, expect.ErrTimeout)
	if ended && l.console != nil {
		if err := l.explainConsole(closed); err != nil {
			return err
		}
	}
	switch {
	case ended && bytes.HasPrefix(shown, []byte("SSH-")):
		return fault.Errorf(fault.Connect, "this port speaks SSH; use --transport ssh, or a telnet.transport column")
	case ended && l.refusal() != "" && (l.sentSecret() || l.named):
		return l.refused()
	case closed && l.sentPassword && l.IsBlank(l.Screen().Text()):
		return l.blame(fault.Errorf(fault.Auth, "the device hung up in answer to the password, so it probably refused it"))
	}
	failure := &expect.Error{Err: cause, Awaited: "a login prompt", Last: l.Secrets.Tail(shown)}
	switch {
	case l.sentPassword:
		failure.Awaited = "a prompt of platform " + l.platform.Name + " after the password"
	case l.console != nil && l.console.sentPassword:
		failure.Awaited = "the device, after the console server's password"
	case closed && !l.sentCode:
		return beforeLogin{failure}
	case l.console != nil:
		failure.Awaited = "the console server's login prompt"
	}
	return failure
}
