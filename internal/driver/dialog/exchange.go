package dialog

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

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

// withoutEcho returns the move for a device that seems to be waiting, but has not
// echoed the command. What it shows may be left over from before, so m must wait.
func (x *Exchange) withoutEcho(m Move) Move {
	d, e := x.dialog, &x.echo
	resembles := func(line string) bool { return isDamagedEcho(line, e.text) }
	damaged := e.length > 0 || len(e.stray) > 0 && (d.echoes() != EchoUnknown || slices.ContainsFunc(e.stray[:min(len(e.stray), 2)], resembles))
	switch {
	case e.complete: // The line end is all that is missing.
		return Move{max(m.After, d.Patience()), func() { e.found = true }}
	case damaged:
		return Move{max(m.After, d.Patience()), func() {
			e.found = true
			x.failure = d.Errorf(fault.Command, "the device got something other than %q; it showed %q", x.Text, string(d.screen.Lines()))
		}}
	case d.echoes() == EchoUnknown:
		delay := d.habits.echoDelay
		if len(e.stray) > 0 && commonPrefixLen(e.stray[0], e.text) > 1 { // A message may have cut the echo short.
			delay = d.longPatience()
		}
		return Move{delay, func() { d.learnEcho(EchoNone) }}
	}
	return Move{}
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
	d.prompt, d.state = p, Ready
	d.habits.lastCommand, d.habits.lastEchoClean = x.echo.text, x.echo.isClean()
	x.reply.Output = d.screen.Take(output)
	x.reply.Remark = x.reply.Output[max(0, len(x.reply.Output)-remarkLen):]
	d.Finish(x.failure)
}

func (x *Exchange) outputBefore(end int) []byte {
	return x.dialog.trimPrompts(x.dialog.screen.Text()[:end], x.probe.sent > 0)
}

func (x *Exchange) learnEcho() {
	if x.typing.unproven {
		x.dialog.learnEcho(EchoLines)
	}
	x.dialog.learnEcho(echoSeen)
}

// trimSecondEcho removes a first line that shows the command again. A line editor
// draws it anew with its prompt, also after a log message; and a console server may
// echo as well as the device.
func (x *Exchange) trimSecondEcho(output []byte) []byte {
	h := &x.dialog.habits
	start, rest, redrawn, isEcho := x.secondEcho(output)
	if !isEcho {
		h.redrawKnown = h.redrawKnown || len(output) > 0 || h.lastEchoClean && x.echo.isClean()
		return output
	}
	if redrawn && start == 0 {
		h.redrawKnown, h.redraws = true, true
	}
	// A user's command may print anything, so only the driver's own teach the habit.
	h.echoesTwice = h.echoesTwice || !redrawn && !x.Arbitrary
	switch {
	case redrawn && start > 0: // It may be drawn once for the message, and once for Enter.
		return x.trimSecondEcho(rest)
	case redrawn || h.echoesTwice:
		return rest
	}
	return output
}

// secondEcho looks for the command at the start of output. Log messages may stand before it, and one unknown line.
func (x *Exchange) secondEcho(output []byte) (start int, rest []byte, redrawn, found bool) {
	d, command := x.dialog, strings.TrimSpace(x.Text)
	for lines, unknown := 0, 0; start < len(output) && command != "" && lines < maxLogLines && unknown <= 1; lines++ {
		end := pattern.EndOfLine(output, start)
		shown, redrawn := bytes.CutPrefix(output[start:end], pattern.View(d.prompt.Text))
		if string(bytes.TrimSpace(shown)) == command {
			return start, output[min(end+1, len(output)):], redrawn, redrawn || start == 0
		}
		if len(shown) > 0 && d.Facts.Logs.Index(output[start:end]) != 0 {
			unknown++
		}
		start = end + 1
	}
	return 0, nil, false, false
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
