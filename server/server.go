// Package server serves TELNET clients, in the style of net/http: a [Server]
// accepts connections and gives each, as a [Session], to its [Handler].
package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"runtime/debug"
	"sync"
	"time"
)

const (
	defaultMaxConns     = 16384
	defaultWriteTimeout = 2 * time.Minute
	handshakeTimeout    = 10 * time.Second
	maxAcceptDelay      = time.Second
)

// ErrServerClosed is what Serve and ServeConn return after Shutdown or Close.
var ErrServerClosed = errors.New("the server is closed")

// Handler talks to one client. The session is closed when ServeTelnet returns.
// A panic is logged, and ends that session alone.
type Handler interface {
	ServeTelnet(s *Session)
}

// HandlerFunc makes a function a [Handler].
type HandlerFunc func(s *Session)

// ServeTelnet calls f(s).
func (f HandlerFunc) ServeTelnet(s *Session) { f(s) }

// Server is a TELNET server. The zero value is ready for use. Its fields must
// not be changed once it is serving.
type Server struct {
	// Handler is called for each client, in a goroutine of its own. If it is
	// nil, each client is disconnected.
	Handler Handler

	// Logger logs refusals and failures. Nil means slog's default logger.
	Logger *slog.Logger

	// MaxConns limits the sessions that are open at once; zero means 16,384.
	// A client over a limit gets a message, and is disconnected.
	MaxConns int

	// MaxConnsPerAddr limits the sessions from one IPv4 address or one IPv6 /64;
	// zero means MaxConns.
	MaxConnsPerAddr int

	// WriteTimeout is how long a client may leave output unread before it is
	// disconnected; zero means two minutes.
	WriteTimeout time.Duration

	mu        sync.Mutex
	closed    bool
	listeners map[*net.Listener]struct{}
	sessions  map[*Session]struct{}
	perOrigin map[netip.Prefix]int
	running   sync.WaitGroup
}

// Serve accepts clients until the listener fails or the server is closed, and
// then closes the listener, which may be a TLS one. The error is never nil.
func (srv *Server) Serve(listener net.Listener) error {
	defer listener.Close()
	if !srv.addListener(&listener) {
		return ErrServerClosed
	}
	defer srv.removeListener(&listener)
	var delay time.Duration
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			delay = 0
			if s, err := srv.admit(conn); err == nil {
				go srv.serve(s)
			}
		case srv.isClosed():
			return ErrServerClosed
		case isTemporary(err): // Such as running out of descriptors.
			delay = min(2*delay+5*time.Millisecond, maxAcceptDelay)
			srv.logger().Error("cannot accept a client", "error", err, "retry", delay)
			time.Sleep(delay)
		default:
			return err
		}
	}
}

func isTemporary(err error) bool {
	var cause interface{ Temporary() bool }
	return errors.As(err, &cause) && cause.Temporary()
}

// ServeConn serves one connection that is already open, as under inetd, and
// closes it. It fails only if the connection is refused.
func (srv *Server) ServeConn(conn net.Conn) error {
	s, err := srv.admit(conn)
	if err == nil {
		srv.serve(s)
	}
	return err
}

func (srv *Server) serve(s *Session) {
	defer srv.release(s)
	defer func() {
		if cause := recover(); cause != nil {
			s.logger.Error("the handler panicked", "panic", cause, "stack", string(debug.Stack()))
		}
		_ = s.Close() // The handler may have closed it.
		<-s.finished
		s.readers.Wait()
	}()
	if err := s.handshake(); err != nil {
		s.logger.Warn("the TLS handshake failed", "error", err)
	} else if srv.Handler != nil {
		srv.Handler.ServeTelnet(s)
	}
}

// Shutdown stops accepting clients and waits for every handler to return. If
// ctx ends first, it calls Close and returns the context's error.
func (srv *Server) Shutdown(ctx context.Context) error {
	err := srv.stopListening()
	idle := make(chan struct{})
	go func() {
		srv.running.Wait()
		close(idle)
	}()
	select {
	case <-idle:
		return err
	case <-ctx.Done():
		return errors.Join(ctx.Err(), srv.Close())
	}
}

// Close stops accepting clients and drops every connection at once. It does not
// wait for the handlers, so one of them may call it; a later Shutdown does.
func (srv *Server) Close() error {
	err := srv.stopListening()
	srv.mu.Lock()
	defer srv.mu.Unlock()
	for s := range srv.sessions {
		s.abort()
	}
	return err
}

func (srv *Server) stopListening() (err error) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	srv.closed = true
	for listener := range srv.listeners {
		err = errors.Join(err, (*listener).Close())
	}
	clear(srv.listeners)
	return err
}

func (srv *Server) addListener(listener *net.Listener) bool {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	if srv.listeners == nil {
		srv.listeners = map[*net.Listener]struct{}{}
	}
	if !srv.closed {
		srv.listeners[listener] = struct{}{}
	}
	return !srv.closed
}

func (srv *Server) removeListener(listener *net.Listener) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	delete(srv.listeners, listener)
}

func (srv *Server) isClosed() bool {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	return srv.closed
}

func (srv *Server) logger() *slog.Logger { return cmp.Or(srv.Logger, slog.Default()) }
