package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/teltool/teltool/expect"
)

// settleTime is the silence after which an ambiguous line is taken for what it
// looks like. It is longer than a retransmission on most links.
const settleTime = 400 * time.Millisecond

// mostRedrawn is how many times its limit an output may be, before it is rendered.
const mostRedrawn = 8

// heldUp is how late a timer must be to show that the process was kept from running.
const heldUp = 20 * time.Millisecond

func (d *Device) settle() time.Duration { return min(settleTime, d.options.Timeout/3) }

// patience is the silence for a guess that would be costly if it were wrong.
func (d *Device) patience() time.Duration { return min(5*settleTime, d.options.Timeout/2) }

// A move is what to do about the screen as it stands, once nothing has been
// added to it for a while. The zero move is to wait.
type move struct {
	after time.Duration
	do    func(context.Context) error
}

// errDone is how a move ends the conversation.
var errDone = errors.New("done")

func finish(context.Context) error { return errDone }

// A verdict is an error from a move, which needs no more explaining.
type verdict struct{ error }

func (v verdict) Unwrap() error { return v.error }

func fail(err error) func(context.Context) error {
	return func(context.Context) error { return verdict{err} }
}

// converse receives, and makes the moves that next proposes, until one of them
// ends it or the device has been silent for the timeout.
func (d *Device) converse(ctx context.Context, timeout time.Duration, next func() move) error {
	heard := time.Now()
	changed, end := heard, 0
	d.received = 0
	for now := heard; ; now = time.Now() {
		m, wait := next(), heard.Add(timeout).Sub(now)
		if m.after > 0 {
			// Log messages must not put a move off for ever.
			if latest := d.tail().end; latest != end {
				changed, end = now, latest
			}
			wait = min(wait, changed.Add(m.after).Sub(now))
		}
		if m.do != nil && now.Sub(changed) >= m.after {
			if err := m.do(ctx); errors.Is(err, errDone) {
				return nil
			} else if err != nil {
				return err
			}
			changed = time.Now()
			continue
		}
		switch err := d.receive(ctx, wait); {
		case err == nil:
			heard = time.Now()
		case !errors.Is(err, expect.ErrTimeout):
			return err
		case time.Since(heard) >= timeout:
			return fmt.Errorf("%w after %v of silence", err, timeout)
		}
	}
}

// receive renders what arrives next.
func (d *Device) receive(ctx context.Context, within time.Duration) error {
	// A deadline in the past would not even look at what is waiting.
	within = max(within, time.Millisecond)
	due := time.Now().Add(within)
	var replies []byte
	render := func(data []byte) { replies, d.received = d.screen.Render(data), d.received+len(data) }
	err := d.session.Receive(ctx, within, render)
	if late := time.Since(due); late > heldUp && errors.Is(err, expect.ErrTimeout) {
		// This machine is overloaded, so the silence may be ours, with the answer waiting.
		err = d.session.Receive(ctx, min(late, d.patience()), render)
	}
	if err != nil {
		return err
	}
	if len(d.screen.Text()) > d.options.MaxOutput || d.received/mostRedrawn > d.options.MaxOutput {
		return fmt.Errorf("%w of %d bytes of output (max_output)", expect.ErrLimit, d.options.MaxOutput)
	}
	return d.session.Send(ctx, string(replies))
}

// waitFailed adds to the reason why a wait failed what it was for and what last came.
func (d *Device) waitFailed(err error, awaited string) error {
	return &expect.Error{Err: err, Awaited: awaited, Last: d.secrets.Tail(d.screen.Text())}
}

// turnPage returns the move that answers a pager at the end of the screen.
func (d *Device) turnPage(tail line) move {
	for _, pager := range d.platform.Pagers {
		if !pager.Question.Match(tail.text) {
			continue
		}
		turn := move{do: func(ctx context.Context) error {
			d.pagerIsOff = false
			shown := bytes.Clone(d.screen.Text()[tail.start:tail.end])
			d.screen.Retract(tail.start, func(rest []byte) bool { return d.isPager(slices.Concat(shown, rest)) })
			return d.session.Send(ctx, pager.Reply)
		}}
		if d.pagerIsOff { // Then this may only be text that looks like one.
			turn.after = d.patience()
		}
		return turn
	}
	return move{}
}

func (d *Device) isPager(text []byte) bool {
	return slices.ContainsFunc(d.platform.Pagers, func(pager Answer) bool { return pager.Question.Match(bytes.TrimSpace(text)) })
}
