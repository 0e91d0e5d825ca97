package server

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/enter"
)

// terminalWait is how long a client gets to describe its terminal.
const terminalWait = time.Second

// Session is one client's connection, and a [net.Conn] that carries its data.
//
// At its first use it offers WILL ECHO, WILL SGA, DO TTYPE, DO NAWS and DO
// NEW-ENVIRON, so most clients send each key as it is typed and leave echoing to
// the handler. It agrees to BINARY and LINEMODE when asked, answers AYT, and
// closes at LOGOUT. A handler that wants something else calls [Session.Open].
type Session struct {
	netConn      net.Conn
	logger       *slog.Logger
	writeTimeout time.Duration
	ctx          context.Context
	cancel       context.CancelFunc
	finished     chan struct{}  // closed after the connection has been closed
	readers      sync.WaitGroup // goroutines that end only when the connection closes

	opening  sync.Once
	conn     *engine.Conn
	terminal sync.Once

	reading, writing sync.Mutex // each held for a whole call
	enter            enter.Folder

	mu            sync.Mutex
	closed        bool
	writeDeadline time.Time // the handler's
	stallDeadline time.Time // for the write in progress
}

func newSession(conn net.Conn, logger *slog.Logger, writeTimeout time.Duration) *Session {
	s := &Session{
		netConn:      conn,
		logger:       logger.With("client", fmt.Sprint(conn.RemoteAddr())),
		writeTimeout: writeTimeout,
		finished:     make(chan struct{}),
	}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	return s
}

type handshaker interface{ HandshakeContext(context.Context) error }

func (s *Session) handshake() error {
	secure, ok := s.netConn.(handshaker)
	if !ok {
		return nil
	}
	ctx, cancel := context.WithTimeout(s.ctx, handshakeTimeout)
	defer cancel()
	return secure.HandshakeContext(ctx)
}

// Open starts TELNET with the handler's own configuration, and offers nothing.
// AYT and LOGOUT are still answered, unless config intercepts or refuses them.
//
// It panics if the session is already in use: only NetConn, Logger, the
// addresses and Close may be called before it.
func (s *Session) Open(config engine.Config) *engine.Conn {
	first := false
	s.opening.Do(func() {
		first = true
		s.open(config)
	})
	if !first && !s.isClosed() {
		panic("server: Open called on a session that is already in use")
	}
	return s.conn
}

// Conn returns the TELNET connection, for options and commands. Its Read and
// Write bypass the session's handling of Enter and its write timeout.
func (s *Session) Conn() *engine.Conn {
	s.opening.Do(func() {
		s.open(engine.Config{})
		s.Offer()
	})
	return s.conn
}

// Offer makes the usual offers, for a handler that has called [Session.Open].
func (s *Session) Offer() {
	s.conn.Batch(func() {
		// A broken connection fails the handler's next call.
		_ = s.conn.Request(engine.Local, engine.Echo, true)
		_ = s.conn.Request(engine.Local, engine.SGA, true)
		for _, option := range []engine.Option{engine.TerminalType, engine.NAWS, engine.NewEnviron} {
			_ = s.conn.Request(engine.Remote, option, true)
		}
	})
}

func (s *Session) open(config engine.Config) {
	intercept := config.Intercept
	config.Intercept = func(c *engine.Conn, command engine.Command) bool {
		if intercept != nil && intercept(c, command) {
			return true
		}
		return command == engine.AYT && c.Post([]byte("\r\n[Yes]\r\n")) == nil
	}
	config.Handlers = append(slices.Clip(config.Handlers), engine.Handler{
		Option: engine.Logout,
		Changed: func(_ *engine.Conn, side engine.Side, on bool) {
			if side == engine.Local && on {
				_ = s.Close() // The handler may have closed it.
			}
		},
	})
	s.conn = engine.Server(s.netConn, config)
	go func() {
		<-s.conn.Done()
		s.cancel()
	}()
}

// Context ends when the client hangs up or the session is closed. Read may
// still have data to return then.
func (s *Session) Context() context.Context {
	s.Conn()
	return s.ctx
}

// Terminal returns what the client has reported about itself. The first call waits
// until it has answered, for a second at most.
func (s *Session) Terminal() engine.Terminal {
	s.terminal.Do(func() {
		ctx, cancel := context.WithTimeout(s.Context(), terminalWait)
		defer cancel()
		_ = s.conn.AwaitTerminal(ctx) // After a timeout, use what has arrived.
	})
	return s.conn.Terminal()
}

// Logger returns the server's logger, with the client's address added.
func (s *Session) Logger() *slog.Logger { return s.logger }

// NetConn returns the connection underneath, for socket options or the TLS
// state. Reading or writing it would corrupt the session.
func (s *Session) NetConn() net.Conn { return s.netConn }

// LocalAddr returns the address that the client connected to.
func (s *Session) LocalAddr() net.Addr { return s.netConn.LocalAddr() }

// RemoteAddr returns the client's address.
func (s *Session) RemoteAddr() net.Addr { return s.netConn.RemoteAddr() }
