package engine

// Flow is how the server wants the client to treat XON and XOFF (RFC 1372).
type Flow struct {
	On         bool // the client acts on them itself, and does not send them
	RestartAny bool // any key restarts output, not only XON
}

const (
	flowOff = iota
	flowOn
	flowRestartAny
	flowRestartXON
)

func (f Flow) codes() [2]byte {
	return [2]byte{pick[byte](f.On, flowOn, flowOff), pick[byte](f.RestartAny, flowRestartAny, flowRestartXON)}
}

// Flow returns the current flow control. It is zero while LFLOW is off.
func (c *Conn) Flow() Flow {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.flow
}

// SetFlow sends a server's flow control settings to the client: all of them the
// first time, and then only those that changed.
func (c *Conn) SetFlow(flow Flow) error {
	if !c.Enabled(Remote, FlowControl) {
		return notAgreed(FlowControl)
	}
	c.mu.Lock()
	before, sent := c.flow.codes(), c.flowSent
	c.flow, c.flowSent = flow, true
	c.mu.Unlock()
	for i, code := range flow.codes() {
		if code != before[i] || !sent {
			if err := c.Subnegotiate(FlowControl, []byte{code}); err != nil {
				return err
			}
		}
	}
	return nil
}

func flowChanged(c *Conn, side Side, on bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if side == c.clientSide() {
		c.flow, c.flowSent = Flow{On: on}, false
	}
}

func receiveFlow(c *Conn, payload []byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.server || len(payload) == 0 {
		return nil
	}
	switch code := payload[0]; code {
	case flowOff, flowOn:
		c.flow.On = code == flowOn
	case flowRestartAny, flowRestartXON:
		c.flow.RestartAny = code == flowRestartAny
	}
	return nil
}
