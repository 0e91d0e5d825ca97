package engine

import (
	"context"
	"fmt"
	"slices"
)

// maxTerminalText bounds a terminal type, speed or display. A longer one is cut
// short by a client, and ignored by a server.
const maxTerminalText = 256

// Terminal is what a client tells a server about itself.
type Terminal struct {
	Type       string     // TTYPE, such as "xterm"
	Cols, Rows int        // NAWS
	Speed      Speed      // TSPEED
	Display    string     // XDISPLOC, such as "host:0"
	Environ    []Variable // NEW-ENVIRON or ENVIRON; no other variable is ever sent
}

func (t Terminal) clone() Terminal {
	t.Environ = slices.Clone(t.Environ)
	return t
}

// Terminal returns the client's terminal: on a client what it would send, and on
// a server what it has received so far. That text is untrusted input.
func (c *Conn) Terminal() Terminal {
	c.mu.Lock()
	defer c.mu.Unlock()
	return pick(c.server, c.peer, c.own).clone()
}

// SetTerminalType changes the type that a client gives when it is next asked.
func (c *Conn) SetTerminalType(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.own.Type = name
}

// SetDisplay changes the X display that a client gives when it is next asked.
func (c *Conn) SetDisplay(display string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.own.Display = display
}

// AwaitTerminal waits, on a server, until the client has answered every request
// about its terminal and has sent what it agreed to send. Some clients never
// do, so ctx should have a deadline.
func (c *Conn) AwaitTerminal(ctx context.Context) error {
	return c.awaitLocked(ctx, func() bool {
		for _, option := range []Option{TerminalType, NAWS, TerminalSpeed, XDisplay, NewEnviron, OldEnviron} {
			if c.valuePending[option] || !c.options.states[Remote][option].settled() {
				return false
			}
		}
		return true
	})
}

// setValuePending records whether the client has yet to send an option's value.
func (c *Conn) setValuePending(option Option, pending bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.valuePending == nil {
		c.valuePending = map[Option]bool{}
	}
	c.valuePending[option] = pending
}

// recordPeerValue records the client's answer to a SEND.
func (c *Conn) recordPeerValue(option Option, record func(peer *Terminal)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	record(&c.peer)
	delete(c.valuePending, option)
	// A client sends its window size without a SEND, so that would have arrived by now.
	delete(c.valuePending, NAWS)
}

// requestValue sends SEND from a server, once the client has agreed to an option.
func (c *Conn) requestValue(option Option, side Side, on bool) {
	if c.server && side == Remote {
		c.setValuePending(option, on)
		if on {
			c.reply(option, subSend)
		}
	}
}

func notAgreed(option Option) error { return fmt.Errorf("%v: %w", option, ErrNotAgreed) }

// textOption is an option by which a server asks for one string.
type textOption struct {
	option Option
	get    func(Terminal) string
	set    func(*Terminal, string)
}

func terminalTypeOption() textOption {
	return textOption{
		option: TerminalType,
		get:    func(t Terminal) string { return t.Type },
		set:    func(t *Terminal, text string) { t.Type = text },
	}
}

func displayOption() textOption {
	return textOption{
		option: XDisplay,
		get:    func(t Terminal) string { return t.Display },
		set:    func(t *Terminal, text string) { t.Display = text },
	}
}

func (o textOption) handler() Handler {
	return Handler{
		Accept: func(c *Conn, side Side) bool {
			return side == c.clientSide() && (c.server || o.get(c.Terminal()) != "")
		},
		Changed: func(c *Conn, side Side, on bool) { c.requestValue(o.option, side, on) },
		Receive: o.receive,
	}
}

func (o textOption) receive(c *Conn, payload []byte) error {
	switch {
	case len(payload) == 0:
	case payload[0] == subSend && !c.server && c.Enabled(Local, o.option):
		text := o.get(c.Terminal())
		c.reply(o.option, append([]byte{subIs}, text[:min(len(text), maxTerminalText)]...)...)
	case payload[0] == subIs && c.server:
		c.recordPeerValue(o.option, func(peer *Terminal) {
			if text := payload[1:]; len(text) <= maxTerminalText {
				o.set(peer, string(text))
			}
		})
	}
	return nil
}
