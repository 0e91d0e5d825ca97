package engine

import (
	"encoding/binary"
	"math"
)

// SetWindowSize changes a client's window size, and tells the server if NAWS
// is on (RFC 1073).
func (c *Conn) SetWindowSize(cols, rows int) error {
	c.mu.Lock()
	c.own.Cols, c.own.Rows = cols, rows
	c.mu.Unlock()
	if !c.Enabled(Local, NAWS) {
		return nil
	}
	return c.Subnegotiate(NAWS, c.windowSize())
}

func (c *Conn) windowSize() (payload []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, n := range []int{c.own.Cols, c.own.Rows} {
		payload = binary.BigEndian.AppendUint16(payload, uint16(min(max(n, 0), math.MaxUint16)))
	}
	return payload
}

func acceptWindowSize(c *Conn, side Side) bool {
	terminal := c.Terminal()
	return side == c.clientSide() && (c.server || terminal.Cols > 0 || terminal.Rows > 0)
}

func windowSizeChanged(c *Conn, side Side, on bool) {
	if side == Remote {
		c.setValuePending(NAWS, on)
	} else if on {
		c.reply(NAWS, c.windowSize()...)
	}
}

func receiveWindowSize(c *Conn, payload []byte) error {
	if len(payload) == 4 {
		c.recordPeerValue(NAWS, func(peer *Terminal) {
			peer.Cols, peer.Rows = int(binary.BigEndian.Uint16(payload)), int(binary.BigEndian.Uint16(payload[2:]))
		})
	}
	return nil
}
