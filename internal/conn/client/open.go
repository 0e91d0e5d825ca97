package client

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/server"
)

// The terminal that a script has unless its options name another.
const (
	defaultTerm = "vt100"
	defaultCols = 80
	defaultRows = 24
)

// Dial opens a session for a script, over any transport. It starts no
// negotiation that the options do not ask for.
func Dial(ctx context.Context, request transport.Request, config Config) (*Session, error) {
	s, err := NewSettings(config).Connect(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := s.Start(ctx, false); err != nil {
		return nil, err
	}
	return s, nil
}

// Connect makes a connection whose input is held until [Session.Start], so that
// what .telnetrc sets is in force for the first answer.
func (s *Settings) Connect(ctx context.Context, request transport.Request) (*Session, error) {
	socket, err := transport.Dial(ctx, request)
	if err != nil {
		return nil, err
	}
	session := s.newSession(*request.Options)
	session.socket, session.stream = socket, socket
	s.exportOptions(request.Options)
	if request.Options.Transport == endpoint.TransportTelnet {
		session.setUpOptions(request)
		config := session.engineConfig()
		config.Terminal, config.Synch = session.describeTerminal(), s.config.Interactive
		session.conn = engine.Client(socket, config)
		session.stream = session.conn
	} else {
		session.stream = deadline.Wrap(socket)
		session.window, _ = socket.(window)
	}
	s.current.Store(session)
	if s.On(Debug) {
		session.debugSocket(true)
	}
	return session, nil
}

// Start begins to answer the peer's negotiation. With offer it also sends our own
// requests, as telnet(1) does on port 23. If a required option is refused, it closes the
// session.
func (s *Session) Start(ctx context.Context, offer bool) error {
	err := s.protect(ctx) // first, so that the environment is sent encrypted
	if err == nil && s.conn != nil {
		s.begin(offer)
		err = s.awaitRequiredOptions(ctx)
	}
	if err != nil {
		_ = s.Close() // The first failure is the one to report.
	}
	return err
}

func (s *Session) begin(offer bool) {
	s.conn.Batch(func() {
		if offer {
			s.offer()
		}
		if s.options.Binary || s.On(inBinary) {
			s.request(engine.Remote, engine.Binary, true)
		}
		if s.options.Binary || s.On(outBinary) {
			s.request(engine.Local, engine.Binary, true)
		}
	})
	s.release()
}

func (s *Session) offer() {
	// Many servers on port 23 never answer, and are used line by line.
	_ = s.conn.Request(engine.Remote, engine.SGA, true)
	terminal := s.conn.Terminal()
	for _, option := range []engine.Option{engine.TerminalType, engine.NAWS, engine.TerminalSpeed, engine.FlowControl, engine.Linemode, engine.NewEnviron} {
		if (option != engine.NAWS || terminal.Cols > 0) && (option != engine.TerminalSpeed || terminal.Speed != engine.Speed{}) {
			_ = s.conn.Request(engine.Local, option, true) // The next Write reports a failure.
		}
	}
	_ = s.conn.Request(engine.Remote, engine.Status, true)
	if terminal.Display != "" {
		_ = s.conn.Request(engine.Local, engine.XDisplay, true)
	}
}

// awaitRequiredOptions waits for the serial port settings and BINARY, if the options ask for them.
func (s *Session) awaitRequiredOptions(ctx context.Context) error {
	if s.options.Serial.Enabled {
		if err := s.SetSerial(ctx, s.options.Serial, 0); err != nil {
			return err
		}
	}
	if !s.options.Binary {
		return nil
	}
	// The first Enter depends on the answer.
	err := s.await(ctx, func() bool { return !s.conn.Pending(engine.Local, engine.Binary) })
	if errors.Is(err, ctx.Err()) {
		return err
	}
	return nil // What a peer said before it hung up can still be read.
}

// Accept returns the session of a server's client, which must not have been
// used yet, and makes the server's usual offers.
func Accept(accepted *server.Session, options endpoint.Options, config Config) *Session {
	s := NewSettings(config).newSession(options)
	s.socket, s.stream, s.terminal = accepted.NetConn(), accepted, accepted.Terminal
	s.conn = accepted.Open(s.engineConfig())
	s.current.Store(s)
	accepted.Offer()
	s.release()
	return s
}

// Plain returns a session on a stream that is not TELNET, such as a pty.
func Plain(stream io.ReadWriteCloser, options endpoint.Options, config Config) *Session {
	s := NewSettings(config).newSession(options)
	s.stream = deadline.Wrap(stream)
	s.socket, _ = stream.(net.Conn)
	s.window, _ = stream.(window)
	s.current.Store(s)
	return s
}

func (s *Session) engineConfig() engine.Config {
	return engine.Config{
		Handlers:     s.handlers(),
		SpecialChars: s.ownKeys(),
		Trace:        s.trace.event,
		TraceBytes: func(direction engine.Direction, wire []byte) {
			if direction == engine.Received {
				<-s.started
			}
			s.trace.netdata(direction, wire)
		},
	}
}

func (s *Session) describeTerminal() engine.Terminal {
	terminal := engine.Terminal{Cols: s.options.Cols, Rows: s.options.Rows, Speed: s.config.Speed, Environ: s.exported()}
	terminal.Type, terminal.Display = s.terminalType(), valueOf(terminal.Environ, "DISPLAY")
	if !s.config.Interactive || terminal.Cols > 0 || terminal.Rows > 0 {
		terminal.Cols, terminal.Rows = cmp.Or(terminal.Cols, defaultCols), cmp.Or(terminal.Rows, defaultRows)
	}
	return terminal
}

// terminalType lets a TERM that the user has exported overrule the options.
func (s *Session) terminalType() string {
	return cmp.Or(valueOf(s.exported(), "TERM"), s.options.Term, defaultTerm)
}

// Size returns the size of the window that the peer is told of.
func (s *Session) Size() (cols, rows int) {
	terminal := s.Status().Terminal
	return terminal.Cols, terminal.Rows
}

// window is a stream that has a terminal at its far end.
type window interface{ Resize(cols, rows int) error }

// Resize tells the peer of a new window size, if it wants to know.
func (s *Session) Resize(cols, rows int) error {
	if s.window != nil {
		return asClosedError(s.window.Resize(cols, rows))
	}
	if oldCols, oldRows := s.Size(); s.conn == nil || oldCols == cols && oldRows == rows {
		return nil
	}
	return asClosedError(s.conn.SetWindowSize(cols, rows))
}
