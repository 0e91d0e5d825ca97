package client

import (
	"cmp"
	"context"
	"net"
	"time"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/option/comport"
)

// BreakLength is how long a break lasts unless a script says otherwise.
const BreakLength = 250 * time.Millisecond

// SetSerial changes those settings of the serial port that are not zero. Here
// and below, a timeout of zero means the session's.
func (s *Session) SetSerial(ctx context.Context, wanted endpoint.Serial, timeout time.Duration) error {
	if s.hasLocalPort() {
		return s.withLocalPort(func(port *transport.SerialPort) error { return port.Configure(wanted) })
	}
	return s.withPort(ctx, timeout, func(ctx context.Context) error { return s.port.Configure(ctx, s.conn, wanted) })
}

// Serial asks for the settings of the serial port.
func (s *Session) Serial(ctx context.Context, timeout time.Duration) (present endpoint.Serial, err error) {
	if s.hasLocalPort() {
		err = s.withLocalPort(func(port *transport.SerialPort) error { present = port.Settings(); return nil })
		return present, err
	}
	err = s.withPort(ctx, timeout, func(ctx context.Context) (err error) {
		present, err = s.port.Settings(ctx, s.conn)
		return err
	})
	return present, err
}

// SetLine raises or lowers a line of the serial port.
func (s *Session) SetLine(ctx context.Context, line comport.Line, on bool, timeout time.Duration) error {
	switch {
	case s.hasLocalPort() && line == comport.DTR:
		return s.withLocalPort(func(port *transport.SerialPort) error { return port.SetDTR(on) })
	case s.hasLocalPort() && line == comport.RTS:
		return s.withLocalPort(func(port *transport.SerialPort) error { return port.SetRTS(on) })
	}
	return s.withPort(ctx, timeout, func(ctx context.Context) error { return s.port.Set(ctx, s.conn, line, on) })
}

// Break sends a break. It always sends the end of the break, even after an error, so that
// the serial line stays usable.
func (s *Session) Break(ctx context.Context, length, timeout time.Duration) error {
	if s.hasLocalPort() {
		return s.withLocalPort(func(port *transport.SerialPort) error { return port.Break(length) })
	}
	if err := s.SetSerial(ctx, endpoint.Serial{}, timeout); err != nil {
		return err
	}
	err := s.SetLine(ctx, comport.Break, true, timeout)
	if err == nil {
		select {
		case <-time.After(length):
		case <-ctx.Done():
		}
	} else {
		timeout = time.Nanosecond // Do not wait for a second timeout.
	}
	return cmp.Or(err, s.SetLine(ctx, comport.Break, false, timeout))
}

func (s *Session) hasLocalPort() bool { return s.options.Transport == endpoint.TransportSerial }

func (s *Session) withLocalPort(work func(*transport.SerialPort) error) error {
	port, isLocal := s.socket.(*transport.SerialPort)
	if !isLocal || s.current.Load() != s { // Its descriptor may be another file's by now.
		return asClosedError(net.ErrClosed)
	}
	return work(port)
}

func (s *Session) withPort(ctx context.Context, timeout time.Duration, work func(context.Context) error) error {
	if _, err := s.client(); err != nil {
		return err
	}
	limited, cancel := context.WithTimeout(ctx, cmp.Or(timeout, s.options.Timeout))
	defer cancel()
	err := work(limited)
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return asClosedError(err)
}
