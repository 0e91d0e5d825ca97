package engine

import (
	"fmt"
	"time"
)

// maxNegotiationRate is how many negotiation messages a peer may send in one
// second with no data between them.
const maxNegotiationRate = 1000

// decode handles a batch of input with c.mu held. While a Read can take data straight
// from buffer, it moves the data to the front, and returns its length. Any later
// data is queued.
func (c *Conn) decode(buffer []byte, discard bool) (kept int) {
	defer c.endBatch()
	plain := 0 // bytes at the front of rest that are already deciphered
	for rest := buffer; len(rest) > 0 && c.in.err == nil; {
		piece := rest
		if plain == 0 && c.in.cipher != nil {
			plain = c.decipher(rest)
		}
		if plain > 0 {
			piece = rest[:plain]
		}
		event, left := c.in.decoder.Next(piece)
		used := len(piece) - len(left)
		rest, plain = rest[used:], max(plain-used, 0)

		switch {
		case event.Kind == NoEvent:
		case event.Kind != DataEvent:
			c.dispatch(event)
		case discard || c.options.discardUntil > c.options.marks[Remote].answered:
		case c.in.inBackground || !c.in.queue.empty():
			c.options.messageCount = 0
			c.in.queue.pushData(event.Data)
		default:
			c.options.messageCount = 0
			if &buffer[kept] != &event.Data[0] {
				copy(buffer[kept:], event.Data)
			}
			kept += len(event.Data)
		}
	}
	return kept
}

// beginBatch holds back replies, so that all replies to one batch go in one write.
func (c *Conn) beginBatch() {
	if !c.in.decoding {
		c.in.decoding = true
		c.out.holds++
	}
}

func (c *Conn) endBatch() {
	if c.in.decoding {
		c.in.decoding = false
		c.releaseHold()
		c.changed.broadcast()
	}
}

func (c *Conn) dispatch(event Event) {
	c.beginBatch()
	if event.Kind != CommandEvent && c.flooded() {
		c.endInput(ErrFlood)
		return
	}
	var err error
	c.unlocked(func() {
		c.trace(Received, event)
		switch event.Kind {
		case CommandEvent:
			c.receiveCommand(event.Command)
		case NegotiationEvent:
			c.receiveNegotiation(event.Command, event.Option)
		default:
			err = c.receiveSubnegotiation(event)
		}
	})
	if err != nil {
		c.endInput(err)
	}
}

func (c *Conn) flooded() bool {
	n := &c.options
	if now := time.Now(); n.messageCount == 0 || now.Sub(n.countStart) > time.Second {
		n.messageCount, n.countStart = 0, now
	}
	n.messageCount++
	return n.messageCount > maxNegotiationRate
}

func (c *Conn) trace(direction Direction, event Event) {
	if c.config.Trace != nil && event.Kind != DataEvent {
		c.config.Trace(direction, event)
	}
}

func (c *Conn) receiveCommand(command Command) {
	if c.config.Intercept != nil && c.config.Intercept(c, command) || c.config.OnCommand == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.queue.pushCommand(command)
}

func (c *Conn) receiveSubnegotiation(event Event) error {
	c.mu.Lock()
	// What the peer sent before it saw our refusal still counts.
	agreed := c.options.states[Local][event.Option].wasOn() || c.options.states[Remote][event.Option].wasOn()
	c.mu.Unlock()
	if !agreed {
		return nil
	}
	if event.Kind == RejectedEvent {
		if _, ok := builtin(event.Option); ok {
			return nil
		}
		return fmt.Errorf("the peer's %v message was cut short or longer than %d bytes", event.Option, MaxSubnegotiation)
	}
	for handler := range c.handlers(event.Option) {
		if handler.Receive != nil {
			if err := handler.Receive(c, event.Data); err != nil {
				return err
			}
		}
	}
	return nil
}
