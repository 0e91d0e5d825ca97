// Package encrypt is the ENCRYPT option (RFC 2946) for both ends. It hides the
// data from a listener, but cannot tell if somebody has altered it.
package encrypt

import (
	"context"
	"crypto/cipher"
	"errors"
	"slices"
	"sync"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/fault"
)

// Config describes one end. Its functions must not call the Session.
type Config struct {
	Server bool
	Policy Policy
	// Lenient lets the peer stop required encryption, once it has run in both directions.
	Lenient bool
	// Debugf is told of every message, and Changed of every start and, with zero, stop.
	Debugf  func(format string, args ...any)
	Changed func(way Direction, t Type)
}

// Session is the state of the option on one connection. It ignores send errors: the
// connection is then closed, and its next use reports that.
type Session struct {
	mu     sync.Mutex
	config Config
	secret []byte // nil until authentication has given one
	states [2]way

	offered        []Type // what the peer can decipher, or nil until it has said
	awaiting       bool   // an answer to our vector or key id
	keyAgreed      bool
	startRequested bool // the peer asked us to encrypt
	endRequested   bool // we asked the peer to stop, and it has not yet
}

// way is the state of one direction.
type way struct {
	required bool  // by this end, so the peer may not stop it
	failure  error // why it cannot start

	next    Type // what the next START will use
	vector  []byte
	stream  cipher.Stream // the cipher of type next, once used; its state survives a stop
	running Type
}

// New returns a session that has no key yet.
func New(config Config) *Session { return &Session{config: config} }

// Handler plugs the session into a connection.
func (s *Session) Handler() engine.Handler {
	return engine.Handler{Option: engine.Encrypt, Accept: s.accept, Changed: s.changed, Receive: s.receive}
}

func (s *Session) accept(*engine.Conn, engine.Side) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.config.Server || s.secret != nil || s.states[Input].required || s.states[Output].required
}

func (s *Session) changed(c *engine.Conn, side engine.Side, on bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	direction := Input
	if side == Output.side() {
		direction = Output
	}
	w := &s.states[direction]
	if on {
		w.failure = nil
		if direction == Input {
			s.sendSupport(c)
		}
		return
	}
	if err := s.stoppedByPeer(c, direction, nil); err != nil {
		return
	}
	*w = way{required: w.required, failure: errors.New("the peer refuses the ENCRYPT option")}
	if direction == Output {
		s.offered, s.awaiting, s.keyAgreed, s.startRequested = nil, false, false, false
	}
}

// SetSecret gives the session its key, which has at least 16 bytes.
func (s *Session) SetSecret(c *engine.Conn, secret []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.secret = secret
	s.advanceOutput(c)
}

// SetPolicy changes the types that may be used. A cipher that is running goes
// on until another has been agreed.
func (s *Session) SetPolicy(c *engine.Conn, policy Policy) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.config.Policy.Allowed(Input)
	s.config.Policy = policy
	if !slices.Equal(before, policy.Allowed(Input)) && c.Enabled(Input.side(), engine.Encrypt) {
		s.sendSupport(c)
	}
	s.advanceOutput(c)
}

// Start asks for encryption, which begins once there is a key. If the peer
// stops it later, the connection is ended.
func (s *Session) Start(c *engine.Conn, directions ...Direction) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, direction := range directions {
		s.states[direction].required = true
		if !c.Enabled(direction.side(), engine.Encrypt) {
			s.states[direction].failure = nil
			_ = c.Request(direction.side(), engine.Encrypt, true)
		} else if direction == Input && (s.states[Input].running == 0 || s.endRequested) {
			s.send(c, requestStart)
		}
	}
	s.advanceOutput(c)
}

// Await waits until all that Start has asked for is running.
func (s *Session) Await(ctx context.Context, c *engine.Conn) error {
	var failure error
	err := c.Await(ctx, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		done := true
		for direction, w := range s.states {
			if w.required && w.running == 0 {
				if done = false; w.failure != nil {
					failure = fault.Errorf(fault.Auth, "%w, for %v", w.failure, Direction(direction))
					return true
				}
			}
		}
		return done
	})
	return errors.Join(failure, err)
}

// Stop ends the encryption of output at once, and asks the peer to end that of input.
func (s *Session) Stop(c *engine.Conn, directions ...Direction) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, direction := range directions {
		s.states[direction].required = false
		if direction == Input {
			s.endRequested = s.states[Input].running != 0
			s.send(c, requestEnd)
		} else {
			s.startRequested = false
			s.stop(c, Output, []byte{end})
		}
	}
}

// Running returns the type that is in use, or zero for clear text.
func (s *Session) Running(direction Direction) Type {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.states[direction].running
}

// Required reports whether Start has asked for a direction.
func (s *Session) Required(direction Direction) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.states[direction].required
}

// StartPending reports whether the peer has asked for encryption that is still being agreed.
func (s *Session) StartPending() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.startRequested && s.states[Output].running == 0 && s.states[Output].failure == nil
}

func (s *Session) start(c *engine.Conn, direction Direction) {
	w := &s.states[direction]
	if w.stream == nil {
		w.stream = w.next.stream(w.next.key(s.secret, s.config.Server == (direction == Output)), w.vector, direction)
	}
	if direction == Input {
		if s.config.Server && w.required && w.running == 0 {
			c.DiscardInput() // Unencrypted input may have been injected.
		}
		c.SetReadCipher(w.stream)
	} else {
		announcement := []byte{start, defaultKey}
		s.debug(engine.Sent, announcement)
		_ = c.SetWriteCipher(w.stream, announcement)
	}
	w.running, w.failure = w.next, nil
	s.config.Changed(direction, w.running)
	if in, out := &s.states[Input], &s.states[Output]; s.config.Lenient && in.running != 0 && out.running != 0 {
		in.required, out.required = false, false
	}
}

func (s *Session) stop(c *engine.Conn, direction Direction, announcement []byte) {
	if s.states[direction].running == 0 {
		return
	}
	if direction == Input {
		c.SetReadCipher(nil)
	} else {
		s.debug(engine.Sent, announcement)
		_ = c.SetWriteCipher(nil, announcement)
	}
	s.states[direction].running = 0
	s.config.Changed(direction, 0)
}

// stoppedByPeer handles a stop by the peer. If encryption is required, it closes the
// connection.
func (s *Session) stoppedByPeer(c *engine.Conn, direction Direction, announcement []byte) error {
	if w := s.states[direction]; w.required && w.running != 0 {
		err := fault.Errorf(fault.Auth, "the peer stopped the encryption of %v, so the connection was ended", direction)
		c.Abort(err)
		return err
	}
	s.stop(c, direction, announcement)
	return nil
}

func (s *Session) send(c *engine.Conn, message ...byte) {
	s.debug(engine.Sent, message)
	_ = c.Subnegotiate(engine.Encrypt, message)
}

func (s *Session) debug(direction engine.Direction, message []byte) {
	if len(message) > 0 && int(message[0]) < len(commandNames) {
		s.config.Debugf("%v ENCRYPT %s [% .32x]", direction, commandNames[message[0]], message[1:])
	}
}
