package driver

import (
	"bytes"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	maxNudges = 8
	// maxLoginAnswers stops a device that does not take our answer.
	maxLoginAnswers = 16
	// maxNoticeLines is how far above the cursor a question may stand, as over a framed notice.
	maxNoticeLines = 24
	// maxGreeting bounds the text before the first prompt that detection sees.
	maxGreeting = 16 << 10
	// maxLoginText bounds what comes between two of our keys. It allows for a console server's history.
	maxLoginText = 4 << 20
)

var (
	mentionsPassword = pattern.Lazy(`(?i)password`)
	mentionsChange   = pattern.Lazy(`(?i)\b(?:change|modify|update|reset)\b`)
)

// login is the task that lasts until the first prompt.
type login struct {
	*dialog.Dialog
	dialog.Questions
	device   *Device
	options  *Options
	platform *Platform
	answers  []LoginAnswer
	// candidates are what the device may be, if the platform is still to be detected.
	candidates []*Candidate
	console    *consoleLogin // nil if there is none, and once it is over
	credentials
	replies

	greeting  []byte
	nudges    int
	woken     bool // the first nudge came before the device had said anything
	spareKeys bool // keys may be in flight, so what is on the screen may be overtaken
	// leftShell says that an answer has been typed at a prompt, as "cli" is for root on Junos.
	leftShell bool
}

// logIn returns what the device said on the way, with its prompt.
func logIn(ctx context.Context, d *Device) (greeting []byte, err error) {
	l := &login{Dialog: d.dialog, Questions: d.dialog.NewQuestions(), device: d, options: &d.options, platform: d.platform, answers: d.platform.Login.Answers}
	l.candidates = d.options.Candidates
	for _, countdown := range d.platform.Login.Countdowns {
		l.answers = slices.Concat([]LoginAnswer{{Answer: countdown}}, l.answers)
	}
	if console := d.options.Console; console != (Account{}) {
		l.console = new(consoleLogin)
		l.hide(console.Password)
	}
	err = d.converse(ctx, l, d.timeout, l.explain)
	for err == nil && l.lookup != nil {
		if l.resume, err = l.lookup(ctx); err == nil {
			l.lookup = nil
			err = d.converse(ctx, l, d.timeout, l.explain)
		}
	}
	if err != nil {
		l.noteRefusal(err)
		return nil, err
	}
	l.clear()
	d.mustLogOut = l.sentPassword
	d.woken = l.woken
	return l.greeting, nil
}

// Next implements dialog.Task.
func (l *login) Next() dialog.Move {
	if resume := l.resume; resume != nil {
		return dialog.Move{Do: func() { l.resume = nil; resume() }}
	}
	if len(l.Screen().Text()) > maxLoginText {
		return dialog.Move{Do: l.Fail(l.Errorf(fault.Limit, "more than %s MiB came, and no login or prompt; is this a port for logs? It ends in %q",
			strconv.Itoa(maxLoginText>>20), string(l.LastLine(l.Screen().Text()).Text)))}
	}
	tail := l.Tail()
	if l.trial != dialog.Nothing {
		return l.duringTrial(tail)
	}
	if l.console != nil {
		if m, decided := l.atConsole(tail); decided {
			return m
		}
	}
	if m := l.atRequest(tail); m.Do != nil {
		return l.settled(m)
	}
	p, formed := l.ParsePrompt(tail.Text)
	if m := l.answer(l.Answer); m.Do != nil && (!formed || !l.leftShell) {
		return l.answering(m, formed)
	}
	if formed {
		return l.settled(l.atPrompt(p))
	}
	if m := l.PagerMove(tail); m.Do != nil {
		return m
	}
	if m := l.SendPendingEnter(); m.Do != nil {
		return m
	}
	if m := l.atOtherQuestion(tail); m.Do != nil {
		return l.answering(m, false)
	}
	return l.atSilence(tail)
}

func (l *login) answering(m dialog.Move, atPrompt bool) dialog.Move {
	if l.Asked() >= maxLoginAnswers {
		return dialog.Move{Do: l.Fail(l.Errorf(fault.Question, "while logging in, the device keeps asking %q", string(l.LastLine(l.Unanswered()).Text)))}
	}
	return dialog.Move{After: m.After, Do: func() {
		l.spareKeys, l.leftShell = true, l.leftShell || atPrompt
		m.Do()
	}}
}

// atOtherQuestion declines an offer to change the password, and answers a
// question that a notice has pushed up from the cursor.
func (l *login) atOtherQuestion(tail dialog.Line) dialog.Move {
	if sayNo := l.SayNo(tail.Text); sayNo != nil && len(l.Unanswered()) > len(tail.Text)/2 {
		var recent []byte
		for line := range l.LastLines(l.Unanswered(), 3) {
			recent = slices.Concat(line.Text, []byte{' '}, recent)
		}
		if mentionsPassword.Match(recent) && mentionsChange.Match(tail.Text) {
			return dialog.Move{After: l.Settle(), Do: sayNo}
		}
	}
	if len(tail.Text) == 0 {
		for line := range l.LastLines(l.Unanswered(), maxNoticeLines) {
			if m := l.answer(func(answers []Answer) dialog.Move { return l.AnswerLine(answers, line.Text) }); m.Do != nil {
				return dialog.Move{After: 2 * l.Settle(), Do: m.Do}
			}
		}
	}
	return dialog.Move{}
}

// settled holds a move back until spare keys have had their effect.
func (l *login) settled(m dialog.Move) dialog.Move {
	if !l.spareKeys {
		return m
	}
	return dialog.Move{After: max(m.After, l.Settle()), Do: func() { l.spareKeys = false; m.Do() }}
}

func (l *login) atPrompt(p dialog.Prompt) dialog.Move {
	accept := func() { l.LearnPrompt(p); l.Finish(nil) }
	switch loginExpected := l.options.Password != "" && !l.options.Authenticated; {
	case loginExpected && !l.sentPassword && l.usernames == 0 && l.nudges == 0:
		// A console that was left logged in, or a banner that looks like one.
		return dialog.Move{After: l.Settle(), Do: l.nudge}
	case loginExpected && !l.sentPassword, p.CouldBeProse():
		return dialog.Move{After: l.Settle(), Do: accept}
	}
	return dialog.Move{Do: accept}
}

// atSilence returns the move for a screen that shows nothing we know. A console
// says nothing until Enter, but a slow server takes Enter for an answer.
func (l *login) atSilence(tail dialog.Line) dialog.Move {
	fail := func(kind fault.Kind, format string, args ...string) dialog.Move {
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(kind, format, args...))}
	}
	nudge := func(after time.Duration) dialog.Move { return dialog.Move{After: after, Do: l.nudge} }
	last := l.LastLine(l.Screen().Text()).Text
	said, repeated := len(last) > 0, l.nudges > 0 && len(tail.Text) > 0 && bytes.Contains(l.greeting, tail.Text)
	odd, isOdd := l.Facts.ParseOddPrompt(string(tail.Text))
	switch {
	case l.sentSecret() && said && loginRefused.Match(last):
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.refused())}
	case dialog.IsQuestion(tail.Text):
		return fail(fault.Question, "while logging in, the device asked %q, and nothing answers that", string(tail.Text))
	case dialog.EndsLikeRequest(tail.Text):
		return l.atUnknownRequest(tail)
	case isOdd && repeated: // It came again after an Enter, as only a prompt does.
		return dialog.Move{After: l.Settle(), Do: func() { l.LearnPrompt(odd); l.Finish(nil) }}
	case l.console != nil && l.nudges == 0:
		return nudge(l.consoleWait())
	case l.nudges == maxNudges, l.named, l.sentSecret() && !said:
		return dialog.Move{}
	case isOdd:
		return nudge(2 * l.Settle())
	case repeated && l.sentPassword && bytes.ContainsAny(tail.Text[len(tail.Text)-1:], ">#$"):
		return fail(fault.Timeout, "the device answers Enter with %q, which is no prompt of platform %s; name another platform, or auto",
			string(tail.Text), l.platform.Name)
	case l.nudges > 0 && !l.sentSecret():
		return nudge(2 * l.Settle())
	case said && l.promptWasOverwritten():
		return nudge(l.Settle())
	case said:
		return nudge(min(5*time.Second, l.options.Timeout*3/5))
	}
	return nudge(min(2*time.Second, l.options.Timeout/4))
}

func (l *login) promptWasOverwritten() bool {
	for recent := range l.LastLines(l.Screen().Text(), 3) {
		if _, formed := l.ParsePrompt(recent.Text); formed {
			return true
		}
	}
	return false
}

// nudge presses Enter, after erasing whatever someone left half typed.
func (l *login) nudge() {
	l.woken = l.woken || l.nudges == 0 && len(l.greeting) == 0 && l.IsBlank(l.Screen().Text())
	l.nudges++
	l.spareKeys = true
	l.send(l.Facts.Erase + l.Facts.Blank)
}

func (l *login) send(text string) {
	l.clear()
	l.Enter(text)
}

func (l *login) clear() {
	text := l.Screen().Text()
	l.greeting = append(l.greeting, text[:min(len(text), maxGreeting-len(l.greeting))]...)
	l.Restart()
	l.Screen().Clear()
}
