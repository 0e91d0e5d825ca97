// Package comport is the client's end of the COM-PORT option (RFC 2217), which configures
// a console server's serial ports over the network.
package comport

import (
	"context"
	"encoding/binary"
	"errors"
	"strconv"
	"sync"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// The commands. The server's have fromServer added.
const (
	setBaud = 1 + iota
	setBits
	setParity
	setStop
	setControl

	flowSuspend = 8
	flowResume  = 9

	fromServer = 100
)

// Line is a signal that can be raised and lowered. It is the value of
// SET-CONTROL that asks for its state; the next two raise and lower it.
type Line byte

// The lines.
const (
	Break Line = 4
	DTR   Line = 7
	RTS   Line = 10
)

func (l Line) String() string { return [...]string{"break", "DTR", "RTS"}[(l-Break)/3] }

// topic tells which question an answer belongs to.
type topic struct {
	command byte
	line    Line // for SET-CONTROL, unless it is about flow control
}

func topicOf(command byte, value int) topic {
	if command == setControl && value >= int(Break) && value < int(RTS)+3 {
		return topic{command, Line(value - (value-int(Break))%3)}
	}
	return topic{command: command}
}

// Port is the serial port behind one connection. The zero value is ready for use.
type Port struct {
	mu        sync.Mutex
	answers   map[topic]int
	suspended bool // the server can take no more for now
}

// Handler plugs the port into a connection. The option stays off until it is used.
func (p *Port) Handler() engine.Handler {
	return engine.Handler{Option: engine.ComPort, Receive: p.receive, Changed: func(c *engine.Conn, _ engine.Side, on bool) {
		if !on {
			p.suspend(c, false)
		}
	}}
}

// suspend holds back data and the option's own commands, or lets them go.
func (p *Port) suspend(c *engine.Conn, suspended bool) {
	p.mu.Lock()
	p.suspended = suspended
	p.mu.Unlock()
	c.SuspendWrites(suspended)
}

func (p *Port) isResumed() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return !p.suspended
}

// receive stores answers. It ignores notifications and malformed messages.
func (p *Port) receive(c *engine.Conn, message []byte) error {
	var value int
	switch {
	case len(message) == 1 && (message[0] == fromServer+flowSuspend || message[0] == fromServer+flowResume):
		p.suspend(c, message[0] == fromServer+flowSuspend)
		return nil
	case len(message) == 5 && message[0] == fromServer+setBaud:
		value = int(binary.BigEndian.Uint32(message[1:]))
	case len(message) == 2 && message[0] > fromServer+setBaud && message[0] <= fromServer+setControl:
		value = int(message[1])
	default:
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.answers == nil {
		p.answers = map[topic]int{}
	}
	p.answers[topicOf(message[0]-fromServer, value)] = value
	return nil
}

// setting is one field of endpoint.Serial.
type setting struct {
	name    string
	command byte
	value   *int
	names   []string // of the values from 1, if they are not plain numbers
}

func settingsOf(s *endpoint.Serial) []setting {
	return []setting{
		{"baud", setBaud, &s.Baud, nil},
		{"bits", setBits, &s.Bits, nil},
		{"parity", setParity, &s.Parity, endpoint.ParityNames},
		{"stop", setStop, &s.Stop, endpoint.StopNames},
		{"flow", setControl, &s.Flow, endpoint.FlowNames},
	}
}

func (s setting) format(value int) string {
	if value >= 1 && value <= len(s.names) {
		return s.names[value-1]
	}
	return strconv.Itoa(value)
}

// Describe yields the name and value of each setting, as they are written in options.
func Describe(s endpoint.Serial) func(yield func(name, value string) bool) {
	return func(yield func(name, value string) bool) {
		for _, setting := range settingsOf(&s) {
			if !yield(setting.name, setting.format(*setting.value)) {
				return
			}
		}
	}
}

// Configure changes the settings that are not zero, and fails unless the server confirms each.
func (p *Port) Configure(ctx context.Context, c *engine.Conn, wanted endpoint.Serial) error {
	if err := enableOption(ctx, c); err != nil {
		return err
	}
	for _, s := range settingsOf(&wanted) {
		if *s.value == 0 {
			continue
		}
		got, err := p.ask(ctx, c, s.name, s.command, *s.value)
		if err != nil {
			return err
		}
		if got != *s.value {
			return fault.Errorf(fault.Command, "the serial port does not take %s %s; it has %s", s.name, s.format(*s.value), s.format(got))
		}
	}
	return nil
}

// Settings asks the server for the port's settings.
func (p *Port) Settings(ctx context.Context, c *engine.Conn) (present endpoint.Serial, err error) {
	err = enableOption(ctx, c)
	for _, s := range settingsOf(&present) {
		if err == nil {
			*s.value, err = p.ask(ctx, c, s.name, s.command, 0)
		}
	}
	return present, err
}

// Set raises or lowers a line, and fails unless the server confirms it.
func (p *Port) Set(ctx context.Context, c *engine.Conn, line Line, on bool) error {
	if err := enableOption(ctx, c); err != nil {
		return err
	}
	wanted := int(line) + 2
	if on {
		wanted--
	}
	got, err := p.ask(ctx, c, line.String(), setControl, wanted)
	if err == nil && got != wanted && line != Break { // ser2net may report a break that has ended.
		return fault.Errorf(fault.Command, "the serial port did not change %v", line)
	}
	return err
}

func enableOption(ctx context.Context, c *engine.Conn) error {
	if c.Enabled(engine.Local, engine.ComPort) {
		return nil
	}
	agreed, err := c.Negotiate(ctx, engine.Local, engine.ComPort, true)
	if !agreed && (err == nil || errors.Is(err, context.DeadlineExceeded)) {
		return fault.Errorf(fault.Command, "the peer does not offer serial port control (RFC 2217) on this port")
	}
	return err
}

func (p *Port) ask(ctx context.Context, c *engine.Conn, what string, command byte, value int) (answer int, err error) {
	message, topic := []byte{command, byte(value)}, topicOf(command, value)
	if command == setBaud {
		message = binary.BigEndian.AppendUint32(message[:1], uint32(value))
	}
	if !p.isResumed() {
		if err := c.Await(ctx, p.isResumed); errors.Is(err, context.DeadlineExceeded) {
			return 0, fault.Errorf(fault.Timeout, "the console server has suspended the flow, so %s was not sent", what)
		}
	}
	p.mu.Lock()
	delete(p.answers, topic)
	p.mu.Unlock()
	if err := c.Subnegotiate(engine.ComPort, message); err != nil {
		return 0, err
	}
	err = c.Await(ctx, func() (answered bool) {
		p.mu.Lock()
		defer p.mu.Unlock()
		answer, answered = p.answers[topic]
		return answered
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return 0, fault.Errorf(fault.Timeout, "the console server did not confirm %s; its port may lack it", what)
	}
	return answer, err
}
