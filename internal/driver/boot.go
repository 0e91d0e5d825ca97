package driver

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// bootSilence is how long a device may be silent before Enter is pressed. A console may
	// be waiting for that, and a connection that has died shows it only when it is written to.
	bootSilence = 10 * time.Second
	// minBootLines is the least that a boot in unknown words prints.
	minBootLines = 3
	// maxQuestionLen is how much of the text before a question belongs to it.
	maxQuestionLen = 1 << 10
)

var (
	mentionsSaving = pattern.Lazy(`(?i)\bsav(?:e|ed|ing)\b|\bwrite\b`)
	// The words in which a device says that it does not save.
	notSaving = pattern.Lazy(`(?i)((?:without|not|n't)(?: be| been)? sav\w+)`)
)

// boot is the task that lasts from the reboot command until the device offers a login
// again. It leaves the screen whole, since that is the boot log. While the device
// boots it presses no key, which might stop a boot loader.
type boot struct {
	*dialog.Dialog
	dialog.Questions
	device  *Device
	command *dialog.Exchange
	options RebootOptions

	repliedAt time.Time // when the command or an answer was last sent
	promptEnd int       // where the last prompt ends that came before the device went down
	nudges    int
	greeting  string // the line that the new login begins with
}

func newBoot(d *Device, command string, options RebootOptions) *boot {
	x := d.dialog.Exchange(dialog.Command{Text: command, Careful: true})
	return &boot{Dialog: d.dialog, Questions: d.dialog.NewQuestions(), device: d, command: x, options: options}
}

// Next implements dialog.Task.
func (b *boot) Next() dialog.Move {
	if !b.command.Entered() {
		return b.replying(b.command.Next())
	}
	tail := b.Tail()
	if m := b.atLogin(tail); m.Do != nil {
		return m
	}
	if _, formed := b.ParsePrompt(tail.Text); formed && tail.End > b.promptEnd {
		if m := b.atPrompt(tail); m.Do != nil {
			return m
		}
	}
	if m := b.atQuestion(tail); m.Do != nil {
		return m
	}
	// The next question may be slow to come, and must not get this Enter.
	if m := b.SendPendingEnter(); m.Do != nil && len(bytes.TrimSpace(b.Unanswered())) <= 1 {
		return b.replying(dialog.Move{After: b.Patience(), Do: m.Do})
	}
	return b.atSilence(tail)
}

func (b *boot) replying(m dialog.Move) dialog.Move {
	if m.Do == nil {
		return m
	}
	return dialog.Move{After: m.After, Do: func() { m.Do(); b.repliedAt = time.Now() }}
}

// atLogin returns the move for what only a new session shows.
func (b *boot) atLogin(tail dialog.Line) dialog.Move {
	facts, last := &b.device.platform.Login, b.LastLine(b.Unanswered()).Text
	asks := func(a Answer) bool { return len(last) > 0 && a.Question.Match(last) }
	switch request := b.RequestIn(tail.Text); {
	case slices.ContainsFunc(facts.Countdowns, asks):
		return b.handOver(0, last)
	case request == dialog.Request{For: dialog.Username, Sure: true}:
		return b.handOver(b.Settle(), tail.Text)
	case request == dialog.Request{For: dialog.Password, Sure: true} && (b.sawBoot() || b.tookLikeBoot()):
		return b.handOver(b.Settle(), tail.Text) // Sooner, it is the command that asks, as sudo does.
	case slices.ContainsFunc(facts.Answers, func(a LoginAnswer) bool { return asks(a.Answer) }):
		return b.handOver(b.Settle(), last)
	}
	return dialog.Move{}
}

func (b *boot) handOver(after time.Duration, line []byte) dialog.Move {
	greeting := string(line)
	return dialog.Move{After: after, Do: func() { b.greeting = greeting; b.Finish(nil) }}
}

// atPrompt tells a console that needs no login from a device that has not gone
// yet: Linux and the ASA show the prompt once more before they do.
func (b *boot) atPrompt(tail dialog.Line) dialog.Move {
	switch known := string(tail.Text) == b.Prompt(); {
	case known && b.sawBoot():
		return b.handOver(b.Settle(), tail.Text)
	case b.sawBoot(): // It may be a progress bar.
		return b.handOver(bootSilence/2, tail.Text)
	case !known:
		return dialog.Move{}
	}
	return dialog.Move{Do: func() {
		if refusal := b.refusal(); refusal != "" {
			b.Finish(b.Refused(b.command.Text, refusal))
		} else if b.nudges == 0 && b.tookLikeBoot() {
			b.device.warnf("the prompt came back after %q, but with no boot message that platform %s knows", b.command.Text, b.device.platform.Name)
			b.handOver(0, tail.Text).Do()
		}
		b.promptEnd = tail.End
	}}
}

func (b *boot) refusal() string {
	if b.promptEnd > 0 { // What follows the first prompt is the shutdown.
		return ""
	}
	text := b.Screen().Lines()
	if lines := b.device.platform.Reboot.Errors.Lines(text); len(lines) > 0 {
		return string(bytes.TrimSpace(text[lines[0].Start:lines[0].End]))
	}
	return b.RefusalIn(string(b.Unanswered()), dialog.RefusalLines)
}

func (b *boot) sawBoot() bool {
	return len(b.device.platform.Reboot.Started.Lines(b.Screen().Lines())) > 0
}

// tookLikeBoot reports whether the device has taken as long, and said as much, as a boot does.
func (b *boot) tookLikeBoot() bool {
	text := b.Unanswered()
	text = text[max(0, len(text)-(len(b.Screen().Text())-b.promptEnd)):]
	lines := 0
	for range b.LastLines(text, minBootLines+1) {
		lines++
	}
	return lines > minBootLines && time.Since(b.repliedAt) > b.Patience()+b.Settle()
}

// question returns what has been said since the last reply, as one line.
func (b *boot) question() []byte {
	text := b.Unanswered()
	return bytes.Join(bytes.Fields(text[max(0, len(text)-maxQuestionLen):]), []byte(" "))
}

// isAsking reports whether the device's last words have the form of a question.
func (b *boot) isAsking() bool {
	last := b.LastLine(b.Unanswered()).Text
	return dialog.IsQuestion(last) || dialog.EndsLikeRequest(last) && len(b.Tail().Text) > 0
}

func (b *boot) atQuestion(tail dialog.Line) dialog.Move {
	asking := b.isAsking()
	if !asking && len(tail.Text) == 0 || b.promptEnd > 0 || b.nudges > 0 {
		return dialog.Move{}
	}
	m := b.answer(b.question())
	switch {
	case m.Do == nil && !asking, b.sawBoot():
		return dialog.Move{}
	case m.Do != nil:
		return b.replying(dialog.Move{After: b.Settle(), Do: m.Do})
	case b.Asked() > 0 && !dialog.IsQuestion(b.LastLine(b.Unanswered()).Text) && !bytes.HasSuffix(tail.Text, []byte("?")):
		return dialog.Move{} // A step of the shutdown, such as "Stopping sshd:".
	}
	// Even a no might reboot the device, or save.
	cancelled := b.Errorf(fault.Question, "%q asked %q, and nothing answers that, so it was cancelled", b.command.Text, string(b.question()))
	return dialog.Move{After: b.Patience(), Do: func() { b.Type(interruptKey); b.Finish(cancelled) }}
}

func (b *boot) answer(question []byte) dialog.Move {
	facts := &b.device.platform.Reboot
	if m := b.AnswerLine(b.options.Answers, question); m.Do != nil {
		return m
	}
	if m := b.AnswerLine(facts.Unsaved, question); m.Do != nil {
		return dialog.Move{Do: func() {
			if m.Do(); !b.options.Save {
				b.device.warnf("the reboot did not save, so any unsaved changes are lost; the device asked %q", string(question))
			}
		}}
	}
	if mentionsSaving.MatchString(pattern.Set{notSaving}.ReplaceString(string(question), "")) {
		return dialog.Move{}
	}
	return b.AnswerLine(facts.Answers, question)
}

// atSilence presses Enter, unless the cursor stands after words that may be an unknown question.
func (b *boot) atSilence(tail dialog.Line) dialog.Move {
	_, atPrompt := b.ParsePrompt(tail.Text)
	unfinished := len(tail.Text) > 0 && !atPrompt && len(bytes.TrimSpace(b.Unanswered())) > 1
	if b.isAsking() || unfinished && !b.sawBoot() && !strings.HasSuffix(string(tail.Text), ".") {
		return dialog.Move{}
	}
	return dialog.Move{After: bootSilence, Do: func() { b.nudges++; b.Enter(b.Facts.Blank) }}
}

// wasConfirmed reports whether the device has all that it needs from us to reboot.
func (b *boot) wasConfirmed() bool {
	return b.command.Entered() && (!dialog.IsQuestion(b.LastLine(b.Unanswered()).Text) || b.sawBoot())
}

func (b *boot) awaited() string {
	switch {
	case !b.command.Entered():
		return b.command.Awaited()
	case b.sawBoot():
		return "the device to finish booting"
	}
	return fmt.Sprintf("the device to reboot after %q", b.Secrets.Mask(b.command.Text))
}
