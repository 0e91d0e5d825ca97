package engine

import (
	"context"
	"time"
)

// optionState is the state of one side of an option, by RFC 1143's Q method.
type optionState uint8

const (
	no optionState = iota
	yes
	wantNo
	wantNoThenYes
	wantYes
	wantYesThenNo
)

func (s optionState) settled() bool { return s == no || s == yes }

// wasOn reports whether the peer may still believe that the side is on.
func (s optionState) wasOn() bool { return s == yes || s == wantNo || s == wantNoThenYes }

// request returns the state after this end asks for on, and whether to send the request now.
func (s optionState) request(on bool) (next optionState, send bool) {
	switch s {
	case no:
		return pick(on, wantYes, no), on
	case yes:
		return pick(on, yes, wantNo), !on
	case wantNo, wantNoThenYes:
		return pick(on, wantNoThenYes, wantNo), false
	}
	return pick(on, wantYes, wantYesThenNo), false
}

// receive returns the state after the peer says on or off, and whether to reply.
// The reply is positive if the next state is yes or wantYes.
func (s optionState) receive(on, acceptable bool) (next optionState, reply bool) {
	switch s {
	case no:
		return pick(on && acceptable, yes, no), on
	case yes:
		return pick(on, yes, no), !on
	case wantNo:
		return no, false
	case wantNoThenYes:
		return pick(on, yes, wantYes), !on
	case wantYes:
		return pick(on, yes, no), false
	}
	return pick(on, wantNo, no), on
}

func pick[T any](condition bool, ifTrue, ifFalse T) T {
	if condition {
		return ifTrue
	}
	return ifFalse
}

// negotiation is the state of every option.
type negotiation struct {
	states       [2][256]optionState
	marks        [2]marks
	discardUntil int // the timing mark whose answer ends the dropping of data

	messageCount int // messages since countStart, with no data between them
	countStart   time.Time
}

func (n *negotiation) on(side Side, option Option) bool { return n.states[side][option] == yes }

// Enabled reports whether a side of an option is on.
func (c *Conn) Enabled(side Side, option Option) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.options.on(side, option)
}

// Pending reports whether a request about a side of an option is unanswered.
func (c *Conn) Pending(side Side, option Option) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if option == TimingMark {
		return c.options.marks[side].pending()
	}
	return !c.options.states[side][option].settled()
}

// Request asks to turn a side of an option on or off, without waiting. Nothing
// is sent if the side is already in that state, or the request is pending.
// TIMING-MARK is never on, and is sent each time.
func (c *Conn) Request(side Side, option Option, on bool) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if option == TimingMark && on {
		c.options.marks[side].asked++
		return c.sendNegotiation(side, option, true)
	}
	next, send := c.options.states[side][option].request(on)
	c.options.states[side][option] = next
	if !send {
		return nil
	}
	return c.sendNegotiation(side, option, on)
}

// Negotiate is Request, and then waits for the answer and reports whether the
// peer agreed. Some peers never answer, so ctx should have a deadline.
func (c *Conn) Negotiate(ctx context.Context, side Side, option Option, on bool) (agreed bool, err error) {
	if err := c.Request(side, option, on); err != nil {
		return false, err
	}
	err = c.awaitLocked(ctx, func() bool {
		if marks := c.options.marks[side]; option == TimingMark && on {
			agreed = marks.agreed
			return !marks.pending()
		}
		agreed = c.options.on(side, option) == on
		return c.options.states[side][option].settled()
	})
	return agreed && err == nil, err
}

// sendNegotiation sends WILL, WONT, DO or DONT, with c.mu held.
func (c *Conn) sendNegotiation(side Side, option Option, on bool) error {
	event := Event{Kind: NegotiationEvent, Command: side.verb(on), Option: option}
	if err := c.enqueue(event); err != nil {
		return err
	}
	c.traceSent(event)
	return nil
}

func (c *Conn) receiveNegotiation(verb Command, option Option) {
	side, on := pick(verb == DO || verb == DONT, Local, Remote), verb == DO || verb == WILL
	var settled bool
	if option == TimingMark {
		settled = c.receiveMark(side, on)
	} else {
		settled, on = c.advance(side, option, on)
	}
	if !settled {
		return
	}
	for handler := range c.handlers(option) {
		if handler.Changed != nil {
			handler.Changed(c, side, on)
		}
	}
}

// advance applies the peer's message, and reports whether the side has just become
// settled, and whether it is on.
func (c *Conn) advance(side Side, option Option, on bool) (settled, enabled bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	state := &c.options.states[side][option]
	acceptable := on && *state == no && c.accepts(side, option)
	before := *state
	next, reply := before.receive(on, acceptable)
	*state = next
	if reply {
		_ = c.sendNegotiation(side, option, next == yes || next == wantYes) // The next Write reports a failure.
	}
	return next != before && next.settled(), next == yes
}

// accepts asks the option's handlers, releasing c.mu meanwhile.
func (c *Conn) accepts(side Side, option Option) (ok bool) {
	var accept func(*Conn, Side) bool
	for handler := range c.handlers(option) {
		if handler.Accept != nil {
			accept = handler.Accept
		}
	}
	if accept != nil {
		c.unlocked(func() { ok = accept(c, side) })
	}
	return ok
}

// reply sends a built-in option's subnegotiation in answer to input. A failure
// is left for the next Write to report, so that input is still read to its end.
func (c *Conn) reply(option Option, payload ...byte) { _ = c.Subnegotiate(option, payload) }
