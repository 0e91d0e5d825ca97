package client

import (
	"context"
	"sync/atomic"

	"github.com/teltool/teltool/engine"
)

// optionSet holds both sides of the options that shape input, all of which
// have codes below 64. It is read for every line sent, so it takes no lock.
type optionSet [2]atomic.Uint64

func (o *optionSet) has(side engine.Side, option engine.Option) bool {
	return o[side].Load()&(1<<option) != 0
}

func (o *optionSet) put(side engine.Side, option engine.Option, on bool) {
	if on {
		o[side].Or(1 << option)
	} else {
		o[side].And(^(1 << option))
	}
}

// handlers returns the options that the session watches or plugs in.
func (s *Session) handlers() []engine.Handler {
	watch := func(option engine.Option) engine.Handler {
		return engine.Handler{Option: option, Changed: func(_ *engine.Conn, side engine.Side, on bool) { s.optionChanged(side, option, on) }}
	}
	handlers := []engine.Handler{watch(engine.Binary), watch(engine.Echo), watch(engine.SGA), watch(engine.Linemode)}
	if s.isServer() {
		return handlers
	}
	// LINEMODE and flow control are accepted only when a person is typing.
	atKeyboard := func(_ *engine.Conn, side engine.Side) bool { return side == engine.Local && s.config.Interactive }
	return append(handlers,
		engine.Handler{Option: engine.Linemode, Accept: atKeyboard},
		engine.Handler{Option: engine.FlowControl, Accept: atKeyboard},
		engine.Handler{Option: engine.Status, Receive: s.showStatus},
		s.auth.Handler(), s.encrypt.Handler(), s.port.Handler(),
	)
}

func (s *Session) optionChanged(side engine.Side, option engine.Option, on bool) {
	s.agreed.put(side, option, on)
	s.wanted.put(side, option, on)
	if option == engine.Linemode && on {
		s.everLinemode.Store(true)
		_, server := s.sides()
		s.request(server, engine.SGA, true) // RFC 1184 has no use for go-ahead.
	}
}

// showStatus prints the answer to "send getstatus", unless it was just traced.
func (s *Session) showStatus(_ *engine.Conn, payload []byte) error {
	const is = 0
	if len(payload) > 0 && payload[0] == is && s.askedStatus.Swap(false) && !s.On(Options) {
		s.trace.printf("%v %v", engine.Received, engine.Event{Kind: engine.SubnegotiationEvent, Option: engine.Status, Data: payload})
	}
	return nil
}

// request asks for an option. A failure to send is left for the next wait or Write.
func (s *Session) request(side engine.Side, option engine.Option, on bool) {
	s.wanted.put(side, option, on)
	_ = s.conn.Request(side, option, on)
}

// inForce reports whether an option counts as on. A person's request counts at once,
// without an answer, so that "mode character" works with a peer that never negotiates.
func (s *Session) inForce(side engine.Side, option engine.Option) bool {
	if s.atKeyboard.Load() {
		return s.wanted.has(side, option)
	}
	return s.agreed.has(side, option)
}

// answered reports whether the peer's answer to a request has come and been noted.
func (s *Session) answered(side engine.Side, option engine.Option) bool {
	return s.agreed.has(side, option) == s.wanted.has(side, option) && !s.conn.Pending(side, option)
}

// Logout asks the peer to end the session, and reports whether it agreed.
func (s *Settings) Logout(ctx context.Context) (agreed bool, err error) {
	session, err := s.telnet()
	if err != nil {
		return false, err
	}
	_, server := session.sides()
	if err := session.conn.Request(server, engine.Logout, true); err != nil {
		return false, asClosedError(err)
	}
	err = session.await(ctx, func() bool { return !session.conn.Pending(server, engine.Logout) })
	if err != nil && ctx.Err() == nil {
		return true, nil // Hanging up is an answer too.
	}
	return session.conn.Enabled(server, engine.Logout), err
}
