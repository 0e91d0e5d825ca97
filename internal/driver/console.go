package driver

import (
	"bytes"
	"slices"
	"time"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// portOpened matches what console servers say on opening a port, and what devices greet a console with.
var portOpened = pattern.Lazy(`(?i)\b(?:password ok|(?:login|authentication) (?:ok|succe\w+)|access granted|last login|welcome|` +
	`(?:connected|connecting|attached) to|(?:port|line) \S+ (?:is )?(?:connected|open)|connection established|entering (?:server )?port|` +
	`escape (?:character|sequence)|user access verification|is now available|press return to get started)\b`)

// consoleLogin is the login of a console server, which comes before the device's. The two may
// ask in the same words, so it lasts until there is evidence that the device is the one that asks.
type consoleLogin struct {
	nameRequest  []byte // the words in which it asked, once the name is sent
	sentPassword bool
	greeting     []byte // all that it said before the password
}

// atConsole returns the move that the console server's login calls for. If it is not
// decided by that, the device's login goes on.
func (l *login) atConsole(tail dialog.Line) (m dialog.Move, decided bool) {
	request := l.RequestIn(tail.Text)
	if !l.console.sentPassword {
		return l.beforeConsolePassword(request, tail), true
	}
	passed := func() { l.console, l.sentCode = nil, false }
	switch said := l.sinceConsolePassword(); {
	case said.refusal != "":
		return dialog.Move{After: max(l.Settle(), l.Doubt(request)), Do: l.Fail(l.consoleRefused(said.refusal))}, true
	case request.For != dialog.Username && request.For != dialog.Password, l.isCodeRequest(request, tail):
		return dialog.Move{}, false
	case said.opened, request.For == dialog.Username && !bytes.HasSuffix(l.console.nameRequest, tail.Text):
		return dialog.Move{After: l.Doubt(request), Do: passed}, true
	case said.requests <= l.nudges: // It took an Enter to bring each. A console server asks again by itself.
		return dialog.Move{After: 2 * l.Settle(), Do: passed}, true
	}
	return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(fault.Auth,
		"the console server probably refused the login: %q came again after its password, with no sign that the port was opened", string(tail.Text)))}, true
}

// beforeConsolePassword presses no key but for a request: an Enter would wake the device
// behind a port that has no login, and its request would get the console server's password.
func (l *login) beforeConsolePassword(request dialog.Request, tail dialog.Line) dialog.Move {
	console, account := l.console, l.options.Console
	fail := func(format string) dialog.Move {
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(fault.Auth, format, string(tail.Text)))}
	}
	switch asksName, asksPassword := request.For == dialog.Username, request.For == dialog.Password; {
	case request.For == dialog.OneTimeCode:
		return l.atCodeRequest(tail)
	case asksName && console.nameRequest != nil:
		return fail("the console server refused the user name: it asks %q again")
	case asksName && account.Username == "":
		return fail("the console server asks %q, and no console.username was given")
	case asksName:
		return dialog.Move{After: l.Doubt(request), Do: func() {
			console.nameRequest = bytes.Clone(tail.Text)
			l.send(account.Username)
		}}
	case asksPassword && account.Password == "":
		return fail("the console server asks %q, and no console.password was given")
	case asksPassword && account.Username != "" && console.nameRequest == nil:
		return fail("%q was asked before any user name, so it may be the device that asks; if the console server wants no name, leave console.username empty")
	case asksPassword:
		return dialog.Move{After: l.Doubt(request), Do: func() {
			l.passwordRequest = string(tail.Text)
			l.send(account.Password)
			console.sentPassword, console.greeting, l.greeting = true, l.greeting, nil
		}}
	}
	return dialog.Move{}
}

// consoleReply is what has been said since the console server's password.
type consoleReply struct {
	opened   bool   // a line says that the port is open
	refusal  string // a later line, or the only one, that refuses the login
	requests int
}

func (l *login) sinceConsolePassword() (said consoleReply) {
	screen := l.Screen().Text()
	for line := range bytes.Lines(slices.Concat(l.greeting, screen[max(0, len(screen)-maxGreeting):])) {
		switch line = bytes.TrimSpace(line); {
		case loginRefused.Match(line):
			said.opened, said.refusal = false, string(line)
		case l.RequestIn(line).For == dialog.Username, l.RequestIn(line).For == dialog.Password:
			said.requests++
		case portOpened.Match(line) && !bytes.Contains(l.console.greeting, line): // Some repeat their banner on a refusal.
			said.opened, said.refusal = true, ""
		}
	}
	return said
}

// consoleWait is the silence after which the device behind the port is woken. Until the port
// is known to be open, that must be longer than a console server takes to refuse.
func (l *login) consoleWait() time.Duration {
	if l.sinceConsolePassword().opened {
		return l.Settle()
	}
	return min(5*time.Second, l.options.Timeout*3/5)
}

func (l *login) consoleRefused(said string) error {
	return l.Errorf(fault.Auth, "the console server refused the login: %q", said)
}

// explainConsole returns the error for a session that ended in answer to the console server's password, or else nil.
func (l *login) explainConsole(closed bool) error {
	switch said := l.sinceConsolePassword(); {
	case !l.console.sentPassword:
	case said.refusal != "":
		return l.consoleRefused(said.refusal)
	case closed && l.IsBlank(l.greeting) && l.IsBlank(l.Screen().Text()):
		return fault.Errorf(fault.Auth, "the console server hung up in answer to the password, so it probably refused it")
	}
	return nil
}
