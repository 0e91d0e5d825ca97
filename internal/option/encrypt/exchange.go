package encrypt

import (
	"bytes"
	"crypto/des"
	"crypto/rand"
	"errors"
	"slices"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/fault"
)

// The commands of the option.
const (
	is = iota
	support
	reply
	start
	end
	requestStart
	requestEnd
	encipherKeyID
	decipherKeyID
)

var commandNames = [...]string{"IS", "SUPPORT", "REPLY", "START", "END", "REQUEST-START", "REQUEST-END", "ENC_KEYID", "DEC_KEYID"}

// What follows the type in IS and REPLY.
const (
	vector = 1 + iota
	vectorOK
	vectorBad
)

const (
	defaultKey = 0 // the id of the key that authentication gave; there is no other
	maxMessage = 256
)

var errNoCommonType = errors.New("the peer has no type of encryption in common with us")

func malformed(what string) error {
	return fault.Errorf(fault.Auth, "the peer's ENCRYPT message is malformed: %s", what)
}

func (s *Session) receive(c *engine.Conn, message []byte) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.debug(engine.Received, message)
	if err = s.handleMessage(c, message); err != nil {
		c.Abort(err)
		return err
	}
	s.advanceOutput(c)
	return nil
}

func (s *Session) handleMessage(c *engine.Conn, message []byte) error {
	if len(message) == 0 || len(message) > maxMessage {
		return malformed("it is empty or too long")
	}
	switch command, rest := message[0], message[1:]; command {
	case support:
		s.offered = make([]Type, len(rest))
		for i, code := range rest {
			s.offered[i] = Type(code)
		}
	case is:
		return s.receiveVector(c, rest)
	case reply:
		return s.receiveVectorReply(rest)
	case encipherKeyID:
		if isDefaultKey(rest) {
			s.send(c, decipherKeyID, defaultKey)
		} else if len(rest) > 0 {
			s.send(c, decipherKeyID)
		}
	case decipherKeyID:
		if s.keyAgreed = isDefaultKey(rest); s.keyAgreed {
			s.awaiting = false
		} else {
			s.states[Output].failure = errors.New("the peer does not know the key")
		}
	case start:
		if s.secret == nil || s.states[Input].next == 0 || len(rest) > 0 && !isDefaultKey(rest) {
			return malformed("it starts with a type or key that was not agreed")
		}
		s.start(c, Input)
	case end:
		if s.endRequested {
			s.endRequested = false
			s.stop(c, Input, nil)
		}
		return s.stoppedByPeer(c, Input, nil)
	case requestStart:
		s.startRequested = true
	case requestEnd:
		s.startRequested = false
		return s.stoppedByPeer(c, Output, []byte{end})
	default:
		return malformed("its command is unknown")
	}
	return nil
}

func isDefaultKey(id []byte) bool { return bytes.Equal(id, []byte{defaultKey}) }

func (s *Session) sendSupport(c *engine.Conn) {
	message := []byte{support}
	for _, t := range s.config.Policy.Allowed(Input) {
		message = append(message, byte(t))
	}
	s.states[Input].failure = nil
	// The request goes first: MIT's and FreeBSD's telnetd lose one that comes while the key is being agreed.
	if w := s.states[Input]; w.required && w.running == 0 {
		s.send(c, requestStart)
	}
	s.send(c, message...)
}

func (s *Session) receiveVector(c *engine.Conn, message []byte) error {
	w := &s.states[Input]
	switch {
	case len(message) > 0 && message[0] == 0:
		w.failure = errNoCommonType
	case len(message) != 2+des.BlockSize || message[1] != vector:
		return malformed("it lacks an initial vector of 8 bytes")
	case !slices.Contains(s.config.Policy.Allowed(Input), Type(message[0])):
		w.failure = errNoCommonType
		s.send(c, reply, message[0], vectorBad)
	default:
		w.next, w.vector, w.stream, w.failure = Type(message[0]), message[2:], nil, nil
		s.send(c, reply, message[0], vectorOK)
	}
	return nil
}

func (s *Session) receiveVectorReply(message []byte) error {
	w := &s.states[Output]
	if len(message) != 2 || !s.awaiting || Type(message[0]) != w.next {
		return malformed("it answers no initial vector of ours")
	}
	s.awaiting = false
	if message[1] != vectorOK {
		s.offered = slices.DeleteFunc(s.offered, func(t Type) bool { return t == w.next })
		w.next = 0
	}
	return nil
}

// advanceOutput takes the next step towards enciphering, if one is due.
func (s *Session) advanceOutput(c *engine.Conn) {
	w := &s.states[Output]
	if s.offered == nil || s.awaiting || s.secret == nil || !c.Enabled(Output.side(), engine.Encrypt) {
		return
	}
	switch choice := s.chooseOutput(); {
	case choice == 0:
		if w.failure == nil {
			w.failure = errNoCommonType
			s.send(c, is, 0)
		}
	case choice != w.next:
		w.next, w.vector, w.stream, w.failure = choice, make([]byte, des.BlockSize), nil, nil
		_, _ = rand.Read(w.vector) // It never fails.
		s.awaiting = true
		s.send(c, append([]byte{is, byte(choice), vector}, w.vector...)...)
	case !s.keyAgreed:
		s.awaiting = true
		s.send(c, encipherKeyID, defaultKey)
	case w.running == 0 && (w.required || s.startRequested), w.running != 0 && w.stream == nil:
		s.start(c, Output)
	}
}

// chooseOutput picks the user's preferred type, or else the first allowed one in the
// peer's list.
func (s *Session) chooseOutput() Type {
	allowed := s.config.Policy.Allowed(Output)
	for _, t := range append([]Type{s.config.Policy.preferred[Output]}, s.offered...) {
		if slices.Contains(allowed, t) && slices.Contains(s.offered, t) {
			return t
		}
	}
	return 0
}
