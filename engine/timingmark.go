package engine

// marks counts one side's TIMING-MARK requests (RFC 860). The option has no
// state: each request gets an answer of its own.
type marks struct {
	asked, answered int
	agreed          bool // the last answer
}

func (m marks) pending() bool { return m.answered < m.asked }

// DiscardUntilMark sends DO TIMING-MARK and drops all data until the peer has
// answered, as telnet(1) does to flush output after an interrupt. For a peer
// that never answers, call resume to stop dropping.
func (c *Conn) DiscardUntilMark() (resume func(), err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.options.marks[Remote].asked++
	mark := c.options.marks[Remote].asked
	c.options.discardUntil = mark
	c.in.queue.dropData()
	c.startBackground()
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.options.discardUntil == mark {
			c.options.discardUntil = 0
		}
	}, c.sendNegotiation(Remote, TimingMark, true)
}

// receiveMark reports whether the message answered a request of ours.
func (c *Conn) receiveMark(side Side, on bool) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if m := &c.options.marks[side]; m.pending() {
		m.answered++
		m.agreed = on
		return true
	}
	// A stray WILL is left unanswered: a DO would ask for another.
	if side == Local && on {
		_ = c.sendNegotiation(Local, TimingMark, c.accepts(Local, TimingMark)) // The next Write reports a failure.
	}
	return false
}
