package engine

import (
	"context"
	"fmt"
	"strings"
)

// Mode is the set of jobs that a client does in LINEMODE (RFC 1184).
type Mode byte

// The bits of a Mode.
const (
	ModeEdit    Mode = 1  // edit a line, and send it whole
	ModeTrapSig Mode = 2  // send signal characters as commands
	ModeSoftTab Mode = 8  // expand tabs
	ModeLitEcho Mode = 16 // echo control characters as they are

	modeAck  Mode = 4
	modeMask      = ModeEdit | ModeTrapSig | ModeSoftTab | ModeLitEcho
)

// String names the bits, as in "EDIT|TRAPSIG", or returns "0".
func (m Mode) String() string {
	var names []string
	for bit, name := range []string{"EDIT", "TRAPSIG", "ACK", "SOFT_TAB", "LIT_ECHO"} {
		if m&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return pick(names == nil, "0", strings.Join(names, "|"))
}

// The LINEMODE suboptions.
const (
	lineMode        = 1
	lineForwardMask = 2
	lineSLC         = 3
)

const forwardMaskSize = 256 / 8

type linemode struct {
	mode            Mode
	unanswered      int // how many of this end's mode proposals have no answer yet
	forward         []byte
	chars, defaults SpecialChars
}

// Mode returns the mode that was last proposed by either end. It is zero
// while LINEMODE is off.
func (c *Conn) Mode() Mode {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.line.mode
}

// SetMode proposes a mode, from either end, without waiting.
func (c *Conn) SetMode(mode Mode) error {
	mode &= modeMask
	return c.sendThen(Event{Kind: SubnegotiationEvent, Option: Linemode, Data: []byte{lineMode, byte(mode)}}, func() {
		// A peer does not answer a mode that it already has.
		if c.line.mode != mode {
			c.line.unanswered++
		}
		c.line.mode = mode
	})
}

// NegotiateMode is SetMode, and then waits for the answer and reports whether
// the peer agreed. Some peers never answer, so ctx should have a deadline.
func (c *Conn) NegotiateMode(ctx context.Context, mode Mode) (agreed bool, err error) {
	if err := c.SetMode(mode); err != nil {
		return false, err
	}
	err = c.awaitLocked(ctx, func() bool { return c.line.unanswered == 0 })
	return err == nil && c.Mode() == mode&modeMask && c.Enabled(c.clientSide(), Linemode), err
}

// ForwardChars returns the characters on which the server wants an unfinished
// line sent (FORWARDMASK).
func (c *Conn) ForwardChars() (chars []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i := range 8 * len(c.line.forward) {
		if c.line.forward[i/8]&(0x80>>(i%8)) != 0 {
			chars = append(chars, byte(i))
		}
	}
	return chars
}

// SetForwardChars sends a server's forward characters (see [Conn.ForwardChars]) to
// the client. An empty list clears them.
func (c *Conn) SetForwardChars(chars []byte) error {
	var mask []byte
	for _, char := range chars {
		for len(mask) <= int(char/8) {
			mask = append(mask, 0)
		}
		mask[char/8] |= 0x80 >> (char % 8)
	}
	payload := append([]byte{byte(Remote.verb(mask != nil)), lineForwardMask}, mask...)
	return c.sendThen(Event{Kind: SubnegotiationEvent, Option: Linemode, Data: payload}, func() { c.line.forward = mask })
}

func linemodeChanged(c *Conn, side Side, on bool) {
	if side != c.clientSide() {
		return
	}
	c.mu.Lock()
	c.line = linemode{chars: c.line.defaults, defaults: c.line.defaults}
	hasChars := c.line.chars != SpecialChars{}
	c.mu.Unlock()
	// The next Write reports a failure of either.
	switch {
	case !on || c.server:
	case hasChars:
		_ = c.ExportSpecialChars()
	default:
		_ = c.ImportSpecialChars(true)
	}
}

func receiveLinemode(c *Conn, payload []byte) error {
	switch {
	case len(payload) < 2:
	case payload[0] == lineMode:
		c.receiveMode(Mode(payload[1]))
	case payload[0] == lineSLC:
		c.receiveSpecialChars(payload[1:])
	case payload[1] == lineForwardMask:
		c.receiveForwardMask(Command(payload[0]), payload[2:])
	}
	return nil
}

func (c *Conn) receiveMode(received Mode) {
	mode, isAck := received&modeMask, received&modeAck != 0
	granted := mode
	if !isAck && c.server && c.config.OnModeRequest != nil {
		granted = c.config.OnModeRequest(c, mode) & modeMask
	}
	c.mu.Lock()
	differs := c.line.mode != mode
	switch {
	case isAck && c.line.unanswered > 1: // It answers a proposal that has been replaced.
		c.line.unanswered--
	case isAck && c.line.unanswered == 0 && !c.server: // Both ends proposed at once, and the server's mode wins.
	default:
		c.line.mode, c.line.unanswered = granted, 0
	}
	c.mu.Unlock()
	if granted != mode {
		c.reply(Linemode, lineMode, byte(granted))
	} else if differs && !isAck {
		c.reply(Linemode, lineMode, byte(mode|modeAck))
	}
}

func (c *Conn) receiveForwardMask(verb Command, mask []byte) {
	c.mu.Lock()
	had := c.line.forward != nil
	switch {
	case verb == DO && !c.server:
		c.line.forward = append([]byte{}, mask[:min(len(mask), forwardMaskSize)]...)
	case verb == pick(c.server, WONT, DONT):
		c.line.forward = nil
	}
	c.mu.Unlock()
	if !c.server && (verb == DO || verb == DONT && had) {
		c.reply(Linemode, byte(Local.verb(verb == DO)), lineForwardMask)
	}
}

func describeLinemode(suboption byte, rest []byte) string {
	switch {
	case suboption == lineMode && len(rest) == 1:
		return "MODE " + Mode(rest[0]).String()
	case suboption == lineSLC:
		return "SLC" + describeSpecialChars(rest)
	case len(rest) > 0 && rest[0] == lineForwardMask:
		return fmt.Sprintf("%v FORWARDMASK % x", Command(suboption), rest[1:])
	}
	return fmt.Sprintf("%02x % x", suboption, rest)
}
