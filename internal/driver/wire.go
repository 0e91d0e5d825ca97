package driver

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/memory"
)

// maxSchedulerLag is how late a timer must be to show that the process was kept from running.
const maxSchedulerLag = 20 * time.Millisecond

// A wire joins a dialog to a session. It does all of the driver's I/O.
type wire struct {
	session   *expect.Session
	dialog    *dialog.Dialog
	syntax    *config.Syntax // for the secrets in what an error quotes
	timeout   time.Duration
	maxOutput int
}

func newWire(session *expect.Session, o Options) wire {
	limits := dialog.Options{Timeout: o.Timeout, MaxOutput: o.MaxOutput, Cols: o.Cols, Rows: o.Rows}
	return wire{session, dialog.New(&o.Platform.Facts, limits), &o.Platform.Syntax, o.Timeout, o.MaxOutput}
}

// converse works on a task until it ends. If the task gives no verdict of its
// own, as when the device hangs up, explain makes the error.
func (w *wire) converse(ctx context.Context, task dialog.Task, timeout time.Duration, explain func(cause error) error) error {
	var output memory.Hold
	defer output.Release()
	w.dialog.Begin(task, timeout, time.Now())
	for {
		output.Set(ctx, len(w.dialog.Screen().Text()))
		step := w.dialog.Advance(time.Now())
		err := w.send(ctx, step.Keys)
		switch {
		case err != nil:
		case errors.Is(step.Err, dialog.ErrSilence):
			err = fmt.Errorf("%w after %v of silence", expect.ErrTimeout, timeout)
		case errors.Is(step.Err, dialog.ErrTooMuch):
			err = fmt.Errorf("%w of %d bytes of output (max_output)", expect.ErrLimit, w.maxOutput)
		case step.Done:
			return step.Err
		default:
			err = w.receive(ctx, step.Wait)
		}
		if err != nil {
			return explain(err)
		}
	}
}

func (w *wire) send(ctx context.Context, keys []dialog.Keys) (err error) {
	for i := 0; i < len(keys) && err == nil; i++ {
		switch {
		case !keys[i].Enter:
			err = w.session.Send(ctx, keys[i].Text)
		case w.dialog.Facts.Repeats: // U-Boot takes the LF of CR LF for an empty line.
			err = w.session.Send(ctx, keys[i].Text+strings.Replace(w.session.Enter(), "\r\n", "\r", 1))
		default:
			err = w.session.SendLine(ctx, keys[i].Text)
		}
	}
	return err
}

// ShowPrompt makes the device draw its prompt again, for a person who takes over. It does not wait.
func (w *wire) ShowPrompt(ctx context.Context) error {
	return w.send(ctx, []dialog.Keys{{Text: w.dialog.Facts.Blank, Enter: true}})
}

// receive passes on what arrives next. Silence is no error here: the dialog keeps the time.
func (w *wire) receive(ctx context.Context, within time.Duration) error {
	within = max(within, time.Millisecond) // A deadline in the past would not even look at what is waiting.
	due := time.Now().Add(within)
	pass := func(data []byte) { w.dialog.Receive(data, time.Now()) }
	err := w.session.Receive(ctx, within, pass)
	if lag := time.Since(due); lag > maxSchedulerLag && errors.Is(err, expect.ErrTimeout) {
		// This machine is overloaded, so the silence may be ours, with the answer waiting.
		err = w.session.Receive(ctx, min(lag, w.dialog.Patience()), pass)
	}
	if errors.Is(err, expect.ErrTimeout) {
		return nil
	}
	return err
}

// exchange types a command and returns the reply.
func (w *wire) exchange(ctx context.Context, command dialog.Command) (dialog.Reply, error) {
	x := w.dialog.Exchange(command)
	err := w.await(ctx, x, w.timeout)
	return x.Reply(), err
}

func (w *wire) await(ctx context.Context, x *dialog.Exchange, timeout time.Duration) error {
	return w.converse(ctx, x, timeout, func(cause error) error {
		if err := x.Explain(errors.Is(cause, expect.ErrTimeout)); err != nil {
			return err
		}
		return &expect.Error{Err: cause, Awaited: x.Awaited(), Last: w.lastReceived()}
	})
}

// lastReceived returns the end of the screen, for a message. That may be the middle of a configuration.
func (w *wire) lastReceived() string {
	const searched, endOfKey = 16 << 10, "\n-----END" // A private key is recognised only with its end.
	text := w.dialog.Screen().Text()
	redacted := w.syntax.Redact(string(text[max(0, len(text)-searched):]) + endOfKey)
	redacted = strings.TrimSuffix(redacted, endOfKey[1:]) // Its line end may have gone with a key.
	return w.dialog.Secrets.Tail([]byte(strings.TrimSuffix(redacted, "\n")))
}

// catchUp waits for a command that was given up on.
func (w *wire) catchUp(ctx context.Context) error {
	switch w.dialog.State() {
	case dialog.Stuck:
		return fault.Errorf(fault.Command, "an earlier line could not be erased, so nothing more can be typed in this session")
	case dialog.Running:
		if err := w.await(ctx, w.dialog.CatchUp(), w.timeout); w.dialog.State() != dialog.Ready {
			return fmt.Errorf("an earlier command has not finished: %w", err)
		}
	}
	return nil
}

// checkAccepted returns the error for a refusal within so many lines of a command's output.
func (w *wire) checkAccepted(command, output string, lines int) error {
	if refusal := w.dialog.RefusalIn(output, lines); refusal != "" {
		return w.dialog.Refused(command, refusal)
	}
	return nil
}
