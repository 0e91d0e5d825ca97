package dialog

import (
	"errors"
	"fmt"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// A Command is one line to type, and what is known of the reply.
type Command struct {
	Text string
	// Careful holds Enter back until the echo proves that Text arrived as written.
	// Any other command goes with its Enter, and fails if the echo differs.
	Careful bool
	// AfterChange says that a refusal before the echo is a late one, of the line before.
	AfterChange bool

	Answers []Answer
	Consent Consent // for the questions that Answers leave
	// Intercept, if set, sees each line at which the device may be waiting.
	Intercept func(tail Line) Move

	// Arbitrary says that nothing is known of what the command prints.
	Arbitrary bool
	// IsWhole, if set, must accept the output before a prompt is believed. Such a
	// command only reads: it does not change the prompt, and asks nothing but whether to go on.
	IsWhole func(output string) bool
	// Confirm asks for proof that the prompt is not part of the output: it must
	// come again after an Enter. That is only for a command that asks nothing.
	Confirm bool

	// Opens says that the command takes more lines. Invitation matches a line in
	// which the device says so; with it, any command may turn out to take them.
	Opens      bool
	Invitation pattern.Set
	// IsText marks those lines. One with Opens is not the last.
	IsText bool
}

// Ending is where the device stands after a command.
type Ending uint8

// The endings.
const (
	AtPrompt       Ending = iota
	AtContinuation        // at the prompt for the rest of the command
	InText                // taking text, with no prompt
)

// A Reply is what the device did about a command.
type Reply struct {
	// Output is all from the echo to the prompt, less pagers.
	Output string
	// Remark is the part of Output after the last question that was answered.
	Remark string
	Ending Ending
	// Moved says that the prompt has surely changed to that of another mode.
	Moved bool
}

// ErrLateRefusal marks a refusal that came after the prompt which seemed to accept its line.
var ErrLateRefusal = errors.New("the line before it was refused")

// An Exchange is the Task that types a Command and finds its Reply.
type Exchange struct {
	Command
	Questions
	dialog *Dialog

	phase  func() Move
	typing typing
	echo   echo
	probe  probe
	paged  paged

	failure error // is reported once the device is back at a prompt
	reply   Reply
}

// Exchange returns the task for a command.
func (d *Dialog) Exchange(c Command) *Exchange {
	x := &Exchange{Command: c, dialog: d, Questions: Questions{dialog: d}}
	x.phase = func() Move { return Move{Do: x.start} }
	x.noteHostName()
	return x
}

// CatchUp returns the task that waits for a command that was given up on, and declines what it asks.
func (d *Dialog) CatchUp() *Exchange {
	x := d.Exchange(Command{Arbitrary: true})
	x.echo, x.phase = echo{found: true, entered: true}, x.whileRunning
	return x
}

// Next implements Task.
func (x *Exchange) Next() Move { return x.phase() }

// Reply returns the result, once the task is done.
func (x *Exchange) Reply() Reply { return x.reply }

// Entered reports whether the command got its Enter.
func (x *Exchange) Entered() bool { return x.echo.entered }

func (x *Exchange) whileRunning() Move {
	d, tail := x.dialog, x.dialog.Tail()
	if m := x.atPager(tail); m.Do != nil {
		return m
	}
	if x.IsText && x.Opens {
		return x.afterTextLine()
	}
	m := x.atTail(tail)
	if x.echo.found || d.echoes() == EchoNone || m.Do == nil {
		return m
	}
	return x.withoutEcho(m)
}

func (x *Exchange) atTail(tail Line) Move {
	if x.Intercept != nil {
		if m := x.Intercept(tail); m.Do != nil {
			return m
		}
	}
	if x.Opens && x.dialog.Facts.Continuation.Match(tail.Text) {
		return Move{Do: func() { x.stopAt(AtContinuation) }}
	}
	atPrompt := x.atPrompt(tail)
	if atPrompt.Do != nil && atPrompt.After == 0 || x.IsWhole != nil {
		return atPrompt
	}
	if m := x.atQuestion(); m.Do != nil {
		return m
	}
	if atPrompt.Do != nil {
		return atPrompt
	}
	return x.atInvitation(tail)
}

// finish ends the exchange at prompt p. The output ends at the given offset.
func (x *Exchange) finish(p Prompt, outputEnd int) {
	d := x.dialog
	output := x.outputBefore(outputEnd)
	answered := min(x.answerEnd(), len(output))
	remarkLen := len(output) - answered
	output = x.trimSecondEcho(output)
	if x.echo.found && x.failure == nil && x.echo.text != "" {
		x.learnEcho()
	}
	x.reply.Moved = p.Text != d.prompt.Text && d.isOurName(p) && !p.guessed && !d.prompt.guessed
	if x.isRenamed(p) && !d.isFamiliar(p) {
		d.habits.formerName = d.prompt.name
	}
	d.prompt, d.state = p, Ready
	d.habits.lastCommand, d.habits.lastEchoClean = x.echo.text, x.echo.isClean()
	x.reply.Output = d.screen.Take(output)
	x.reply.Remark = x.reply.Output[max(0, len(x.reply.Output)-remarkLen):]
	d.Finish(x.failure)
}

func (x *Exchange) outputBefore(end int) []byte {
	return x.dialog.trimPrompts(x.dialog.screen.Text()[:end], x.probe.sent > 0)
}

// Explain returns what the screen says of a wait that failed, or nil if it says nothing.
func (x *Exchange) Explain(timedOut bool) error {
	d, tail := x.dialog, x.dialog.Tail()
	switch {
	case x.failure != nil:
		return x.failure
	case !timedOut:
		return nil
	case d.isFamiliarText(tail.Text) && !x.accepts(tail.Start):
		return d.Errorf(fault.Incomplete, "the prompt came back before the end of the configuration; it stops at %q",
			string(d.LastLine(d.screen.Text()[:tail.Start]).Text))
	case x.IsWhole == nil && x.overlooked() != nil:
		return d.Errorf(fault.Question, "%q asked %q, and nothing answers that", x.Text, string(x.overlooked()))
	}
	return nil
}

// Awaited says what the exchange is waiting for.
func (x *Exchange) Awaited() string {
	d := x.dialog
	if !x.echo.found && d.echoes() > EchoNone {
		return fmt.Sprintf("the echo of %q", d.Secrets.Mask(x.Text))
	}
	return fmt.Sprintf("the prompt %q after %q", d.Secrets.Mask(d.prompt.Text), d.Secrets.Mask(x.Text))
}
