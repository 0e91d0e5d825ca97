package driver

import (
	"bytes"
	"time"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

const maxUsernames = 3

// credentials is what a login has sent.
type credentials struct {
	usernames    int  // how many times the name has been sent
	named        bool // the name was the last thing sent
	sentPassword bool
	// passwordRequest is the line that last got a password.
	passwordRequest string

	// trial is what is being tried at a request in unknown words, which is trialAt.
	trial   dialog.Credential
	trialAt string
}

// sentSecret reports whether the device has been sent something that it may refuse.
func (l *login) sentSecret() bool { return l.sentPassword || l.sentCode && l.console == nil }

// atRequest returns the move for a line that asks for a credential.
func (l *login) atRequest(tail dialog.Line) dialog.Move {
	request := l.RequestIn(tail.Text)
	doubt := l.Doubt(request)
	switch {
	case request.For == dialog.Nothing, !request.Sure && (dialog.IsQuestion(tail.Text) || l.hasFunctionFor(tail.Text)):
		return dialog.Move{}
	case request.For == dialog.NewPassword || l.isCodeRequest(request, tail):
		return l.atOtherRequest(request.For, tail)
	case l.sentPassword && l.Facts.Prompt.Match(tail.Text) && !bytes.Contains(l.greeting, tail.Text):
		return dialog.Move{} // a host with an odd name, such as "login>"
	case l.sentPassword, l.sentCode && request.For == dialog.Username && l.usernames > 0:
		// A banner may show such a line, but not as the first thing after the password.
		if !l.IsBlank(l.Screen().Text()[:tail.Start]) && l.refusal() == "" {
			doubt = max(doubt, l.Settle())
		}
		return dialog.Move{After: doubt, Do: func() { l.tryNextAccount(request.For) }}
	case request.For == dialog.Username:
		return l.atUsername(doubt)
	}
	return l.atPassword(doubt)
}

func (l *login) atOtherRequest(wanted dialog.Credential, tail dialog.Line) dialog.Move {
	switch {
	case l.answer(l.Answer).Do != nil:
		return dialog.Move{} // The platform knows what to say.
	case wanted == dialog.NewPassword:
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(fault.Auth, "the device demands a change of password: %q", string(tail.Text)))}
	}
	return l.atCodeRequest(tail)
}

func (l *login) atUsername(doubt time.Duration) dialog.Move {
	switch {
	case l.options.Username == "":
		return dialog.Move{After: l.Settle(), Do: l.Fail(fault.Errorf(fault.Auth,
			"the device asks for a user name, and none was given; use --user, TELTOOL_USERNAME or a username column"))}
	case l.usernames == maxUsernames || l.named && l.refusal() != "":
		return dialog.Move{After: l.Settle(), Do: l.Fail(l.Errorf(fault.Auth,
			"the device refused the user name %q: %q", l.options.Username, string(l.Screen().Text())))}
	case l.nameMayBeQueued(): // Sent again, it would go as the password.
		doubt = l.options.Timeout / 2
	case l.named: // The first request was a banner's, and this one may take what we typed then.
		doubt = max(doubt, l.Settle())
	}
	return dialog.Move{After: doubt, Do: func() {
		l.usernames++
		l.named = true
		l.send(l.username())
	}}
}

func (l *login) username() string { return l.options.Username + l.platform.Login.Suffix }

func (l *login) atPassword(doubt time.Duration) dialog.Move {
	if !l.named && l.options.Username != "" {
		// Either the device has no accounts, or a banner is still coming.
		doubt = max(doubt, l.Settle())
		if l.nudges < maxNudges && l.sawUsernameRequest() {
			return dialog.Move{After: doubt, Do: l.nudge} // One of our Enters went as the name, so start again.
		}
	}
	if l.nameMayBeQueued() { // Then the device is about to take it for the password.
		doubt = l.Patience()
	}
	if l.options.Password == "" && !l.platform.Login.EmptyPassword {
		return dialog.Move{After: l.Settle(), Do: l.Fail(fault.Errorf(fault.Auth,
			"the device asks for a password, and none was given; use --ask-pass, TELTOOL_PASSWORD or a password column"))}
	}
	return dialog.Move{After: doubt, Do: func() { l.sendPassword(l.options.Password) }}
}

func (l *login) sendPassword(text string) {
	l.leaveName()
	l.sentPassword, l.passwordRequest = true, string(l.Tail().Text)
	l.send(text)
}

// leaveName learns from the name's echo, before the next thing is sent.
func (l *login) leaveName() {
	if l.named {
		l.NoteLoginEcho(l.nameWasEchoed())
	}
	l.named = false
}

func (l *login) nameWasEchoed() bool {
	return bytes.Contains(l.Screen().Lines(), []byte(l.options.Username))
}

// nameMayBeQueued reports whether a slow device may still be working through our Enters, with the name behind them.
func (l *login) nameMayBeQueued() bool { return l.named && l.nudges > 0 && !l.nameWasEchoed() }

func (l *login) sawUsernameRequest() bool {
	return l.nudges+l.Asked() > 0 && l.RequestIn(l.LastLine(l.Screen().Lines()).Text) == dialog.Request{For: dialog.Username, Sure: true}
}

// atUnknownRequest returns the move for a request in words that we do not know.
// Its echo tells what it is: a device shows a user name as it is typed, and hides
// the password that follows. So each is begun with no Enter, which would spend an attempt.
func (l *login) atUnknownRequest(tail dialog.Line) dialog.Move {
	asked := string(tail.Text)
	begin := func(trial dialog.Credential, keys string) dialog.Move {
		return dialog.Move{After: l.Patience(), Do: func() { l.trial, l.trialAt = trial, asked; l.Type(keys) }}
	}
	switch {
	case l.sentPassword && bytes.Contains(l.greeting, tail.Text) && l.trialAt != "":
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.refused())}
	case l.sentPassword || l.options.Username == "" || l.options.Password == "" || bytes.HasSuffix(tail.Text, []byte("?")):
	case l.usernames == 0:
		return begin(dialog.Username, l.username())
	case l.named && l.nameWasEchoed() && asked != l.trialAt:
		first, _ := cutFirstRune(l.options.Password)
		return begin(dialog.Password, first)
	}
	// It may be a banner that has paused.
	return dialog.Move{After: l.AlmostTimeout(), Do: l.Fail(l.unknownRequest(asked))}
}

func (l *login) duringTrial(tail dialog.Line) dialog.Move {
	giveUp := func() {
		l.Type(l.Facts.Erase)
		l.Finish(l.unknownRequest(l.trialAt))
	}
	switch shown := bytes.TrimRight(tail.Text, "* "); {
	case l.trial == dialog.Username && bytes.HasSuffix(tail.Text, []byte(l.username())):
		return dialog.Move{Do: func() {
			l.trial, l.usernames, l.named = dialog.Nothing, 1, true
			l.Enter("")
		}}
	case l.trial == dialog.Password && string(shown) == l.trialAt:
		return dialog.Move{After: 2 * l.Settle(), Do: func() {
			_, rest := cutFirstRune(l.options.Password)
			l.trial = dialog.Nothing
			l.NotePasswordPrompt(l.trialAt)
			l.sendPassword(rest)
		}}
	}
	return dialog.Move{After: l.Patience(), Do: giveUp}
}

func (l *login) unknownRequest(text string) error {
	return l.Errorf(fault.Question, "while logging in, the device asks %q, which is not among the login prompts of platform %s", text, l.platform.Name)
}

func cutFirstRune(text string) (first, rest string) {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size], text[size:]
}
