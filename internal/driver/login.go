package driver

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

const (
	mostNudges    = 8
	mostUsernames = 3
	// keptGreeting bounds the text before the first prompt that detection sees.
	keptGreeting = 16 << 10
)

// ErrBeforeLogin marks a hang-up before any password was sent. Connecting
// again then cannot lock an account.
var ErrBeforeLogin = errors.New("before logging in")

type beforeLogin struct{ error }

func (e beforeLogin) Unwrap() []error { return []error{e.error, ErrBeforeLogin} }

// login is the dialogue up to the first prompt.
type login struct {
	device  *Device
	answers []Answer
	dialogue

	greeting  []byte
	usernames int  // how many times the name has been sent
	named     bool // the name was the last thing sent
	nudges    int
	spareKeys bool // keys may be in flight, so what is on the screen may be overtaken
}

// login returns what the device said on the way, with its prompt.
func (d *Device) login(ctx context.Context) (greeting []byte, err error) {
	l := login{device: d, answers: d.platform.Login.Answers}
	for _, candidate := range d.options.Candidates {
		l.answers = slices.Concat(l.answers, candidate.Login.Answers)
	}
	if err := d.converse(ctx, d.options.Timeout, l.next); err != nil {
		return nil, l.explain(err)
	}
	l.clear()
	return l.greeting, nil
}

func (l *login) next() move {
	d := l.device
	tail := d.tail()
	if m := l.atRequest(tail); m.do != nil {
		return l.settled(m)
	}
	if m := l.answer(d, l.answers); m.do != nil {
		return move{m.after, func(ctx context.Context) error { l.spareKeys = true; return m.do(ctx) }}
	}
	if p, formed := d.parsePrompt(tail.text); formed {
		return l.settled(l.atPrompt(p))
	}
	if m := d.turnPage(tail); m.do != nil {
		return m
	}
	if m := l.payEnter(d); m.do != nil {
		return m
	}
	return l.atSilence(tail)
}

// settled holds a move back until spare keys have had their effect.
func (l *login) settled(m move) move {
	if !l.spareKeys {
		return m
	}
	return move{max(m.after, l.device.settle()), func(ctx context.Context) error { l.spareKeys = false; return m.do(ctx) }}
}

// atRequest returns the move for a line that asks for a credential.
func (l *login) atRequest(tail line) move {
	d := l.device
	username, password := d.asksForUsername(tail.text), d.asksForPassword(tail.text)
	pause := d.pauseFor(max(username, password))
	switch {
	case username == not && password == not:
		return move{}
	case d.sentPassword && d.platform.Prompt.Match(tail.text) && !bytes.Contains(l.greeting, tail.text):
		return move{} // a host with an odd name, such as "login>"
	case d.sentPassword:
		// A banner may show such a line, but not as the first thing after the password.
		if said := d.lastLine(d.screen.Text()[:tail.start]).text; len(said) > 0 && l.refusal() == "" {
			pause = max(pause, d.settle())
		}
		return move{pause, fail(l.refused())}
	case username != not:
		return l.atUsername(pause)
	}
	return l.atPassword(pause)
}

func (l *login) atUsername(pause time.Duration) move {
	d := l.device
	switch {
	case d.options.Username == "":
		return move{d.settle(), fail(fault.Errorf(fault.Auth,
			"the device asks for a user name, and none was given; use --user, TELTOOL_USERNAME or a username column"))}
	case l.usernames == mostUsernames || l.named && l.refusal() != "":
		return move{d.settle(), fail(d.errorf(fault.Auth, "the device refused the user name %q: %q", d.options.Username, string(d.screen.Text())))}
	case l.nameMayBeQueued(): // Sent again, it would go as the password.
		pause = d.options.Timeout / 2
	case l.named: // The first request was a banner's, and this one may take what we typed then.
		pause = max(pause, d.settle())
	}
	return move{pause, func(ctx context.Context) error {
		l.usernames++
		l.named = true
		return l.send(ctx, d.options.Username+d.platform.Login.Suffix)
	}}
}

func (l *login) atPassword(pause time.Duration) move {
	d := l.device
	if !l.named && d.options.Username != "" {
		// Either the device has no accounts, or a banner is still coming.
		pause = max(pause, d.settle())
		if l.nudges < mostNudges && l.sawUsernameRequest() {
			return move{pause, l.nudge} // One of our Enters went as the name, so start again.
		}
	}
	if l.nameMayBeQueued() { // Then the device is about to take it for the password.
		pause = d.patience()
	}
	if d.options.Password == "" && !d.platform.Login.EmptyPassword {
		return move{d.settle(), fail(fault.Errorf(fault.Auth,
			"the device asks for a password, and none was given; use --ask-pass, TELTOOL_PASSWORD or a password column"))}
	}
	return move{pause, func(ctx context.Context) error {
		if l.named {
			d.echoes = echoOff
			if l.nameWasEchoed() {
				d.echoes = echoOn
			}
		}
		d.sentPassword, l.named = true, false
		return l.send(ctx, d.options.Password)
	}}
}

func (l *login) nameWasEchoed() bool {
	return bytes.Contains(l.device.screen.Lines(), view(l.device.options.Username))
}

// nameMayBeQueued reports whether a slow device may still be working through our Enters, with the name behind them.
func (l *login) nameMayBeQueued() bool { return l.named && l.nudges > 0 && !l.nameWasEchoed() }

func (l *login) sawUsernameRequest() bool {
	d := l.device
	return l.nudges+l.asked > 0 && d.asksForUsername(d.lastLine(d.screen.Lines()).text) == surely
}

func (l *login) atPrompt(p prompt) move {
	d := l.device
	accept := func(context.Context) error { d.prompt = p; return errDone }
	switch loginExpected := d.options.Password != "" && !d.options.Authenticated; {
	case loginExpected && !d.sentPassword && l.usernames == 0 && l.nudges == 0:
		// A console that was left logged in, or a banner that looks like one.
		return move{d.settle(), l.nudge}
	case loginExpected && !d.sentPassword, p.couldBeProse():
		return move{d.settle(), accept}
	}
	return move{do: accept}
}

// atSilence returns the move for a screen that shows nothing we know. A console
// says nothing until Enter, but a slow server takes Enter for an answer.
func (l *login) atSilence(tail line) move {
	d := l.device
	said := len(d.lastLine(d.screen.Text()).text) > 0
	switch {
	case asksForNewPassword(tail.text):
		return move{d.patience(), fail(d.errorf(fault.Auth, "the device demands a change of password: %q", string(tail.text)))}
	case d.sentPassword && said && loginRefused.Match(d.lastLine(d.screen.Text()).text):
		return move{d.patience(), fail(l.refused())}
	case l.nudges == mostNudges, l.named, d.sentPassword && !said:
		return move{}
	case hasForm(tail.text):
		return move{d.patience(), fail(d.errorf(fault.Question, "while logging in, the device asked %q, and nothing answers that", string(tail.text)))}
	case l.nudges > 0 && bytes.HasSuffix(tail.text, []byte(":")) && bytes.Contains(l.greeting, tail.text):
		// It may want a password, and count each further Enter as a wrong one.
		return move{d.patience(), fail(d.errorf(fault.Question,
			"while logging in, the device asks %q, which is not among the login prompts of platform %s", string(tail.text), d.platform.Name))}
	case l.nudges > 0 && d.sentPassword && l.showsForeignPrompt(tail):
		return move{d.patience(), fail(d.errorf(fault.Timeout,
			"the device answers Enter with %q, which is no prompt of platform %s; name another platform, or auto", string(tail.text), d.platform.Name))}
	case l.nudges > 0 && !d.sentPassword:
		return move{2 * d.settle(), l.nudge}
	case said && l.promptWasOverwritten():
		return move{d.settle(), l.nudge}
	case said:
		return move{min(5*time.Second, d.options.Timeout*3/5), l.nudge}
	}
	return move{min(2*time.Second, d.options.Timeout/4), l.nudge}
}

// showsForeignPrompt reports whether tail ends as prompts do, and has come before.
func (l *login) showsForeignPrompt(tail line) bool {
	return len(tail.text) > 0 && bytes.ContainsAny(tail.text[len(tail.text)-1:], ">#$") && bytes.Contains(l.greeting, tail.text)
}

func (l *login) promptWasOverwritten() bool {
	for recent := range l.device.lastLines(l.device.screen.Text(), 3) {
		if _, formed := l.device.parsePrompt(recent.text); formed {
			return true
		}
	}
	return false
}

// nudge presses Enter, after erasing whatever someone left half typed.
func (l *login) nudge(ctx context.Context) error {
	l.nudges++
	l.spareKeys = true
	return l.send(ctx, killLine)
}

func (l *login) send(ctx context.Context, text string) error {
	l.clear()
	return l.device.session.SendLine(ctx, text)
}

func (l *login) clear() {
	screen := l.device.screen
	l.greeting = append(l.greeting, screen.Text()[:min(len(screen.Text()), keptGreeting-len(l.greeting))]...)
	l.answered, l.owed = 0, false
	screen.Clear()
}

// refusal returns the words in which the device turned the login down, if it did.
func (l *login) refusal() string {
	for recent := range l.device.lastLines(l.device.screen.Text(), linesOfRefusal) {
		if loginRefused.Match(recent.text) {
			return string(recent.text)
		}
	}
	return ""
}

func (l *login) refused() error {
	if said := l.refusal(); said != "" {
		return l.device.errorf(fault.Auth, "the device refused the login: %q", said)
	}
	return fault.Errorf(fault.Auth, "the device refused the login: it asked again after the password")
}

func (l *login) explain(err error) error {
	d, closed := l.device, errors.Is(err, expect.ErrClosed)
	switch {
	case errors.As(err, new(verdict)):
		return err
	case bytes.HasPrefix(append(l.greeting, d.screen.Text()...), []byte("SSH-")) && (closed || errors.Is(err, expect.ErrTimeout)):
		return fault.Errorf(fault.Connect, "this port speaks SSH; use --transport ssh, or a telnet.transport column")
	case (closed || errors.Is(err, expect.ErrTimeout)) && l.refusal() != "" && (d.sentPassword || l.named):
		return l.refused()
	case closed && d.sentPassword && len(d.lastLine(d.screen.Text()).text) == 0:
		return fault.Errorf(fault.Auth, "the device hung up in answer to the password, so it probably refused it")
	}
	failure := &expect.Error{Err: err, Awaited: "a login prompt", Last: d.secrets.Tail(append(l.greeting, d.screen.Text()...))}
	if d.sentPassword {
		failure.Awaited = "a prompt of platform " + d.platform.Name + " after the password"
	} else if closed {
		return beforeLogin{failure}
	}
	return failure
}
