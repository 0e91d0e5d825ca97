package driver

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// A LoginAnswer is an Answer whose reply may come from a function.
type LoginAnswer struct {
	Answer
	Hook Hook // if set, it returns the reply
	// Secret says that such a reply is masked, and sent only once.
	Secret bool
}

// A lookup finds a reply, which takes time, and returns the action that sends it.
type lookup func(ctx context.Context) (send func(), err error)

// replies is the part of a login that answers with what has to be looked up. A task
// may not wait, so the login stops for a lookup, and is then begun again.
type replies struct {
	lookup lookup
	resume func() // what the last lookup returned

	sentCode    bool
	sentSecrets []string
}

// mentionsCode matches a second request after the password, such as Duo's "Passcode or option (1-3):".
var mentionsCode = pattern.Lazy(`(?i)code|otp|token`)

// AsksForCode reports whether a question is for a one-time code.
func AsksForCode(question string) bool {
	text := []byte(strings.TrimSpace(question))
	return dialog.New(new(dialog.Facts), dialog.Options{Cols: 1, Rows: 1}).RequestIn(text).For == dialog.OneTimeCode
}

func (l *login) lookUp(find lookup) func() {
	return func() {
		l.lookup = find
		l.Finish(nil)
	}
}

func (l *login) isCodeRequest(request dialog.Request, tail dialog.Line) bool {
	afterPassword := l.sentPassword || l.console != nil && l.console.sentPassword
	return request.For == dialog.OneTimeCode || request.For == dialog.Password && l.options.OneTimeCode != nil &&
		afterPassword && string(tail.Text) != l.passwordRequest && mentionsCode.Match(tail.Text)
}

func (l *login) atCodeRequest(tail dialog.Line) dialog.Move {
	switch {
	case l.options.OneTimeCode == nil:
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(fault.Auth,
			"the device asks for a one-time code, and none was given: %q; use --otp-command, TELTOOL_OTP_SECRET or an otp.secret column", string(tail.Text)))}
	case l.sentCode:
		return dialog.Move{After: l.Patience(), Do: l.Fail(l.Errorf(fault.Auth, "the device refused the one-time code: it asks %q again", string(tail.Text)))}
	}
	doubt := l.Patience() // A banner may mention a code.
	if l.named || l.sentPassword {
		doubt = l.Settle()
	}
	return dialog.Move{After: doubt, Do: l.lookUp(func(ctx context.Context) (func(), error) {
		code, err := l.options.OneTimeCode(ctx)
		if err == nil && code == "" {
			err = fault.Errorf(fault.Auth, "the one-time code is empty")
		} else if err == nil {
			err = l.checkReply(code, true)
		}
		return func() {
			l.leaveName()
			l.sentCode = true
			l.send(code)
		}, err
	})}
}

// answer returns the move for the first of the platform's answers for which match has one.
func (l *login) answer(match func([]Answer) dialog.Move) dialog.Move {
	if m := l.answerFrom(l.answers, match); m.Do != nil {
		return m
	}
	return l.candidateAnswer(match)
}

func (l *login) answerFrom(answers []LoginAnswer, match func([]Answer) dialog.Move) dialog.Move {
	for _, answer := range answers {
		m := match([]Answer{answer.Answer})
		if m.Do == nil {
			continue
		}
		if answer.Hook != nil { // A challenge may be cut short by the end of a packet.
			m = dialog.Move{After: max(m.After, l.Settle()), Do: l.lookUp(func(ctx context.Context) (send func(), err error) {
				answer.Reply, err = l.callAnswer(ctx, answer)
				return match([]Answer{answer.Answer}).Do, err
			})}
		}
		return m
	}
	return dialog.Move{}
}

func (l *login) hasFunctionFor(question []byte) bool {
	isFor := func(answer LoginAnswer) bool { return answer.Hook != nil && answer.Question.Match(question) }
	return slices.ContainsFunc(l.answers, isFor) ||
		slices.ContainsFunc(l.candidates, func(c *Candidate) bool { return slices.ContainsFunc(c.Answers, isFor) && l.mayBe(c) })
}

func (l *login) callAnswer(ctx context.Context, answer LoginAnswer) (string, error) {
	if l.options.CallAnswer == nil {
		return "", l.device.cannotCall(answer.Hook)
	}
	var question string
	for line := range l.LastLines(l.Unanswered(), maxNoticeLines) {
		if question = string(line.Text); answer.Question.Match(line.Text) {
			break
		}
	}
	reply, err := l.options.CallAnswer(ctx, answer.Hook, question, string(l.Unanswered()))
	switch {
	case err != nil:
		return "", err
	case reply == nil:
		return "", l.Errorf(fault.Question, "while logging in, the device asked %q, and the function in %s returned no reply", question, answer.Hook.Name())
	}
	return *reply, l.checkReply(*reply, answer.Secret && len(*reply) > 1)
}

// checkReply refuses what would be typed as more than one line, and a secret that has been sent before.
func (l *login) checkReply(reply string, secret bool) error {
	if secret {
		l.hide(reply)
		if slices.Contains(l.sentSecrets, reply) {
			return fault.Errorf(fault.Auth, "the device asked again for a secret reply, so it refused it")
		}
		l.sentSecrets = append(l.sentSecrets, reply)
	}
	if len(reply) > 1 && strings.ContainsFunc(reply, unicode.IsControl) {
		return fault.Errorf(fault.Script, "a reply for the login holds a line break or a control character")
	}
	return nil
}

func (l *login) hide(secrets ...string) {
	if l.device.Hide(secrets...); l.options.Hide != nil {
		l.options.Hide(secrets...)
	}
}
