package engine

import "strings"

// RequestStatus asks the peer for its view of the options (RFC 859). The answer
// reaches a [Handler] for Status, and [Event.String] describes it.
func (c *Conn) RequestStatus() error {
	if !c.Enabled(Remote, Status) {
		return notAgreed(Status)
	}
	return c.Subnegotiate(Status, []byte{subSend})
}

func receiveStatus(c *Conn, payload []byte) error {
	if len(payload) > 0 && payload[0] == subSend && c.Enabled(Local, Status) {
		c.reply(Status, c.status()...)
	}
	return nil
}

func (c *Conn) status() []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	report := []byte{subIs}
	for code := range 256 {
		for _, side := range []Side{Local, Remote} {
			if c.options.on(side, Option(code)) {
				report = appendDoubling(report, []byte{byte(side.verb(true)), byte(code)}, byte(SE))
			}
		}
	}
	setting := func(option Option, payload ...byte) {
		if c.options.on(c.clientSide(), option) {
			report = append(report, byte(SB), byte(option))
			report = append(appendDoubling(report, payload, byte(SE)), byte(SE))
		}
	}
	for _, code := range c.flow.codes() {
		setting(FlowControl, code)
	}
	setting(Linemode, lineMode, byte(c.line.mode))
	setting(Linemode, c.line.chars.message()...)
	return report
}

func describeStatus(report []byte) string {
	var entries []string
	for len(report) >= 2 {
		event := Event{Kind: NegotiationEvent, Command: Command(report[0]), Option: Option(report[1])}
		report = report[2:]
		if event.Option == Option(SE) && len(report) > 0 && report[0] == byte(SE) {
			report = report[1:]
		}
		if event.Command == SB {
			event.Kind = SubnegotiationEvent
			event.Data, report = cutStatusPayload(report)
			if event.Option == Status {
				event.Data = nil // Reports do not nest.
			}
		}
		entries = append(entries, " "+event.String())
	}
	return strings.Join(entries, ",")
}

// cutStatusPayload splits a report at the first SE that is not doubled.
func cutStatusPayload(report []byte) (payload, rest []byte) {
	for i := 0; i < len(report); i++ {
		if report[i] == byte(SE) {
			if i++; i == len(report) || report[i] != byte(SE) {
				return payload, report[i:]
			}
		}
		payload = append(payload, report[i])
	}
	return payload, nil
}
