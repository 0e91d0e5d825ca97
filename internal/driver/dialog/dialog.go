// Package dialog is the state machine for a conversation with a command line.
// It does no I/O and reads no clock: bytes and the time go in, and keys come out.
//
// A Dialog knows what a terminal would show, the prompt, and how the device
// echoes. It works on one Task at a time. An Exchange is the task that types a
// command and finds its output; the driver's login is another.
package dialog

import (
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

// maxRedrawFactor is how many times its limit an output may be, before it is rendered.
const maxRedrawFactor = 8

// Why a task can end before it is done.
var (
	ErrSilence = errors.New("the device fell silent")
	ErrTooMuch = errors.New("the output is too large")
)

// Options hold the limits of a Dialog.
type Options struct {
	Timeout    time.Duration // the longest silence
	MaxOutput  int           // the most bytes of output from one task
	Cols, Rows int           // the size that the device was told
}

// State says whether a new command may be typed.
type State uint8

// The states.
const (
	Ready   State = iota
	Running       // the last command has not come back to a prompt
	Stuck         // text that must not be entered may still be on the line
)

// A Dialog is one side of a conversation. Its methods belong to one goroutine.
type Dialog struct {
	Facts   *Facts
	Secrets secret.Set // masked in errors

	options Options
	screen  *vt.Screen
	state   State

	prompt Prompt
	habits habits

	turn
}

// turn is the state of the task at hand.
type turn struct {
	task      Task
	timeout   time.Duration
	now       time.Time
	heardAt   time.Time // when a byte last came
	changedAt time.Time // when the line at which the device may be waiting last changed
	tailEnd   int
	received  int
	echo      *echo // is shown the screen until it is found
	keys      []Keys
	done      bool
	err       error
}

// New returns a Dialog with a device that has said nothing yet.
func New(facts *Facts, options Options) *Dialog {
	d := &Dialog{Facts: facts, options: options, screen: vt.NewScreen(options.Cols, options.Rows)}
	d.habits.echoDelay = d.Settle()
	return d
}

// A Task is something to get done. Next looks at the screen and proposes a move;
// it must change nothing, since the move may be overtaken by what arrives.
type Task interface{ Next() Move }

// A Move is what to do about the screen as it stands, once nothing has been
// added to it for a while. The zero Move is to wait.
type Move struct {
	After time.Duration
	Do    func()
}

// Keys is text to send, and whether Enter follows it.
type Keys struct {
	Text  string
	Enter bool
}

// A Step is what the caller must do next: send Keys, and unless the task is
// Done, pass on what arrives within Wait.
type Step struct {
	Keys []Keys
	Wait time.Duration
	Done bool
	Err  error // why the task failed
}

// Begin starts a task. It fails with ErrSilence once the device has been silent for timeout.
func (d *Dialog) Begin(task Task, timeout time.Duration, now time.Time) {
	d.turn = turn{task: task, timeout: timeout, heardAt: now, changedAt: now, keys: d.keys[:0]}
}

// Receive takes the next bytes from the device.
func (d *Dialog) Receive(data []byte, now time.Time) {
	d.heardAt, d.received = now, d.received+len(data)
	if d.echo != nil {
		data = d.echo.follow(data)
	}
	d.render(data)
	if len(d.screen.Text()) > d.options.MaxOutput || d.received/maxRedrawFactor > d.options.MaxOutput {
		d.Finish(ErrTooMuch)
	}
}

func (d *Dialog) render(data []byte) {
	if replies := d.screen.Render(data); len(replies) > 0 {
		d.Type(string(replies))
	}
}

// Advance makes the moves that are due. The Step's Keys are valid until the next call.
func (d *Dialog) Advance(now time.Time) Step {
	d.now = now
	var wait time.Duration
	for !d.done {
		move := d.task.Next()
		if move.After > 0 {
			// Log messages must not put a move off for ever.
			if end := d.Tail().End; end != d.tailEnd {
				d.changedAt, d.tailEnd = now, end
			}
		}
		due := d.changedAt.Add(move.After).Sub(now)
		if move.Do != nil && due <= 0 {
			move.Do()
			d.changedAt = now
			continue
		}
		if wait = d.heardAt.Add(d.timeout).Sub(now); wait <= 0 {
			d.Finish(ErrSilence)
		} else if move.Do != nil {
			wait = min(wait, due)
		}
		break
	}
	step := Step{Keys: d.keys, Wait: wait, Done: d.done, Err: d.err}
	d.keys = d.keys[:0]
	return step
}

// Type sends keys with no Enter.
func (d *Dialog) Type(text string) { d.keys = append(d.keys, Keys{Text: text}) }

// Enter sends text and Enter, but never an empty line that would repeat a command.
func (d *Dialog) Enter(text string) {
	if text == "" && d.Facts.Repeats {
		text = d.Facts.Blank
	}
	d.endLine(text)
}

// endLine sends the rest of a line that has been begun, and Enter.
func (d *Dialog) endLine(rest string) { d.keys = append(d.keys, Keys{Text: rest, Enter: true}) }

// restartTimeout gives the device the whole timeout to answer what is sent now.
func (d *Dialog) restartTimeout() { d.heardAt = d.now }

// Finish ends the task. A nil error is success.
func (d *Dialog) Finish(err error) { d.done, d.err = true, err }

// Fail returns the action that ends the task with err.
func (d *Dialog) Fail(err error) func() { return func() { d.Finish(err) } }

// State says how the last command ended.
func (d *Dialog) State() State { return d.state }

// Screen returns what a terminal would show.
func (d *Dialog) Screen() *vt.Screen { return d.screen }

// Errorf returns an error with a message from Sprintf.
func (d *Dialog) Errorf(kind fault.Kind, format string, args ...string) error {
	return &fault.Error{Kind: kind, Err: errors.New(d.Sprintf(format, args...))}
}

// Sprintf formats a message whose arguments are cut to a readable length, and hold no secret.
func (d *Dialog) Sprintf(format string, args ...string) string {
	masked := make([]any, len(args))
	for i, arg := range args {
		masked[i] = d.Secrets.Tail([]byte(arg))
	}
	return fmt.Sprintf(format, masked...)
}
