// Package client is a TELNET session with the settings of telnet(1). Its tables
// of modes, toggles, variables and commands are the only ones: the telnet>
// prompt, .telnetrc and Lua all act through them.
package client

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/deadline"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/option/auth"
	"github.com/teltool/teltool/internal/option/comport"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/text/enter"
)

// answerWait is the longest wait for the answer to a request, since many
// devices ignore what they do not understand.
const answerWait = 3 * time.Second

// Errors of a command that needs a TELNET peer.
var (
	ErrNotConnected = errors.New("need to be connected first")
	ErrNotTelnet    = errors.New("the session does not speak TELNET")
)

// Session is one connection, at either end. As a byte stream it adds no copy
// and no goroutine to the one underneath. One Read and one Write may run
// beside its other methods.
type Session struct {
	*Settings
	options endpoint.Options
	stream  deadline.Conn
	conn    *engine.Conn // nil unless the stream is TELNET
	socket  net.Conn     // nil for a stream that is no network connection
	window  window       // nil unless the stream has a size of its own

	// terminal waits for the client to describe its terminal. It is nil at the client's end.
	terminal func() engine.Terminal

	// These are nil except at the client's end of TELNET.
	auth              *auth.Client
	encrypt           *encrypt.Session
	port              *comport.Port
	encryptionPending [2]atomic.Bool // for each direction, that encryption is wanted and has not begun

	agreed, wanted optionSet
	everLinemode   atomic.Bool
	atKeyboard     atomic.Bool
	askedStatus    atomic.Bool

	started chan struct{} // input waits until it is closed
	release func()

	returns enter.Folder // for crmod
	mapped  []byte

	flushMu    sync.Mutex
	flushTimer *time.Timer
}

func (s *Settings) newSession(options endpoint.Options) *Session {
	options.Timeout = cmp.Or(options.Timeout, endpoint.DefaultTimeout)
	session := &Session{Settings: s, options: options, started: make(chan struct{})}
	session.release = sync.OnceFunc(func() { close(session.started) })
	session.atKeyboard.Store(s.config.Interactive)
	return session
}

// Conn returns the TELNET connection, or nil for any other stream.
func (s *Session) Conn() *engine.Conn { return s.conn }

// Options returns the options that the session was opened with.
func (s *Session) Options() *endpoint.Options { return &s.options }

func (s *Session) isServer() bool { return s.terminal != nil }

// sides returns which side of an option is the client's, and which the server's.
func (s *Session) sides() (client, server engine.Side) {
	if s.isServer() {
		return engine.Remote, engine.Local
	}
	return engine.Local, engine.Remote
}

// Read returns the peer's data as it was sent, unless crmod is on.
func (s *Session) Read(p []byte) (int, error) {
	for len(s.mapped) == 0 {
		n, err := s.stream.Read(p)
		if s.conn == nil {
			s.trace.netdata(engine.Received, p[:n])
		}
		if n == 0 || !s.On(CRMod) {
			s.returns = enter.Folder{}
			return n, err
		}
		s.mapped = bytes.ReplaceAll(s.returns.Fold(p[:n], '\r'), []byte("\r"), []byte("\r\n"))
	}
	n := copy(p, s.mapped)
	s.mapped = s.mapped[n:]
	return n, nil
}

// Write sends p as it is, except for the keys that a script has asked to have
// trapped, with localchars or LINEMODE.
func (s *Session) Write(p []byte) (n int, err error) {
	if s.atKeyboard.Load() || !s.On(LocalChars) && !s.everLinemode.Load() {
		return s.write(p)
	}
	input := s.Input()
	for i, key := range p {
		if command, trapped := input.Trap(key); trapped {
			if written, err := s.write(p[n:i]); err != nil {
				return n + written, err
			}
			if err := s.Signal(command); err != nil {
				return i, err
			}
			n = i + 1
		}
	}
	written, err := s.write(p[n:])
	return n + written, err
}

func (s *Session) write(p []byte) (int, error) {
	if err := s.checkCanSend(); err != nil {
		return 0, err
	}
	if s.conn == nil {
		s.trace.netdata(engine.Sent, p)
	}
	return s.stream.Write(p)
}

// SetReadDeadline is as for a [net.Conn].
func (s *Session) SetReadDeadline(t time.Time) error { return s.stream.SetReadDeadline(t) }

// SetWriteDeadline is as for a [net.Conn].
func (s *Session) SetWriteDeadline(t time.Time) error { return s.stream.SetWriteDeadline(t) }

// Close ends the connection. Interactive settings stay, for the next one.
func (s *Session) Close() error {
	s.release()
	s.stopFlushing()
	err := s.stream.Close()
	if s.current.CompareAndSwap(s, nil) {
		s.trace.flush()
		s.trace.debugf("closed")
		if !s.config.Interactive {
			err = errors.Join(err, s.CloseTrace())
		}
	}
	return err
}

// CloseWrite tells the peer that nothing more will be sent, and reports
// whether the transport could.
func (s *Session) CloseWrite() bool {
	half, ok := s.socket.(interface{ CloseWrite() error })
	return ok && half.CloseWrite() == nil
}

// Enter returns the bytes of the Enter key, which follow the negotiation.
func (s *Session) Enter() string {
	switch {
	case s.options.Enter != "":
		return s.options.Enter
	case s.isServer():
		return "\r\n"
	case s.everLinemode.Load() && s.conn.Mode()&engine.ModeEdit != 0:
		return s.Input().Enter
	case (s.options.Transport == endpoint.TransportSSH || s.options.Transport == endpoint.TransportSerial) && !s.On(CRLF), s.agreed.has(engine.Local, engine.Binary):
		return "\r"
	case s.On(CRLF) || !s.agreed.has(engine.Remote, engine.Echo):
		return "\r\n"
	}
	return "\r\x00"
}

// Wire returns text as it must be sent. TELNET forbids a bare CR from a client, so Wire
// adds a NUL after it, or an LF if crlf is on.
func (s *Session) Wire(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	var wire strings.Builder
	for part := range strings.SplitAfterSeq(text, "\r") {
		if wire.Len() > 0 && !strings.HasPrefix(part, "\n") && !strings.HasPrefix(part, "\x00") {
			wire.WriteString(s.afterReturn())
		}
		wire.WriteString(part)
	}
	return wire.String()
}

func (s *Session) afterReturn() string {
	switch {
	case s.isServer() || s.agreed.has(engine.Local, engine.Binary):
		return ""
	case strings.HasPrefix(s.options.Enter, "\r"):
		return s.options.Enter[1:]
	case s.On(CRLF):
		return "\n"
	case s.conn == nil:
		return ""
	}
	return "\x00"
}

// HandOver marks the session as used by a person, until back is called.
func (s *Session) HandOver() (back func()) {
	before := s.atKeyboard.Swap(true)
	return func() { s.atKeyboard.Store(before) }
}

// await waits for the peer's answer, for at most answerWait. It does not wait when a
// person is typing: the answer then takes effect when it arrives.
func (s *Session) await(ctx context.Context, answered func() bool) error {
	return s.waitForAnswer(ctx, func(ctx context.Context) error { return s.conn.Await(ctx, answered) })
}

func (s *Session) waitForAnswer(ctx context.Context, wait func(context.Context) error) error {
	timeout := min(answerWait, s.options.Timeout)
	if s.atKeyboard.Load() {
		timeout = 0
	}
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := wait(limited)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return nil
	}
	return asClosedError(err)
}

// asClosedError marks an error that ended the connection as fault.Closed.
func asClosedError(err error) error {
	if _, hasKind := errors.AsType[*fault.Error](err); hasKind || err == nil || errors.Is(err, engine.ErrNotAgreed) {
		return err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, net.ErrClosed) {
		return fault.Errorf(fault.Closed, "the connection is closed")
	}
	return fault.Errorf(fault.Closed, "the connection is closed: %w", err)
}
