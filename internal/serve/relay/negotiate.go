//go:build linux || darwin || freebsd

package relay

import (
	"context"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
)

// How long Negotiate waits: for the first answer, and for all of them.
const (
	firstAnswerWait = time.Second
	lastAnswerWait  = 1600 * time.Millisecond
)

// Negotiate sends the opening offers, and sets up the terminal from the answers. The waits
// are counted from since.
func (r *Relay) Negotiate(ctx context.Context, since time.Time) engine.Terminal {
	r.offer()
	first, cancel := context.WithDeadline(ctx, since.Add(firstAnswerWait))
	defer cancel()
	last, cancel := context.WithDeadline(ctx, since.Add(lastAnswerWait))
	defer cancel()
	if r.conn.Await(first, r.answered) == nil && r.conn.AwaitTerminal(last) == nil {
		_ = r.conn.Await(last, r.styleSettled) // A late answer still counts.
	}

	terminal := r.conn.Terminal()
	r.update(func() {
		r.pty.Change(func(modes *host.Modes) { modes.SetSpeed(terminal.Speed.Receive) })
		if r.style.linemode && !r.sent.charsReceived {
			_ = r.conn.ExportSpecialChars()
		}
	})
	r.negotiated.Store(true)
	return terminal
}

// offer sends the whole opening in one write.
func (r *Relay) offer() {
	ask := func(options ...engine.Option) {
		for _, option := range options {
			_ = r.conn.Request(engine.Remote, option, true)
		}
	}
	r.update(func() {
		ask(engine.TerminalType, engine.TerminalSpeed, engine.XDisplay, engine.NewEnviron, engine.OldEnviron)
		r.requestIfChanged(engine.SGA, &r.sent.sga, true)
		ask(engine.Echo) // Only 4.2BSD's client agrees.
		if r.style.offered = !r.style.linemode; host.CanBeExternal {
			ask(engine.Linemode)
		}
		ask(engine.NAWS)
		_ = r.conn.Request(engine.Local, engine.Status, true)
		ask(engine.FlowControl, engine.Binary) // Without BINARY, telnet(1) strips the eighth bit of keys.
	})
}

func (r *Relay) answered() bool {
	return !r.conn.Pending(engine.Remote, engine.TerminalType) || !r.conn.Pending(engine.Remote, engine.NAWS)
}

func (r *Relay) styleSettled() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return !r.options.LineMode || !r.style.offered && !r.style.probing
}

func (r *Relay) handlers() []engine.Handler {
	return []engine.Handler{
		{Option: engine.Echo, Changed: r.onChange(r.echoChanged, r.remoteEchoChanged)},
		{Option: engine.SGA, Changed: r.onChange(r.sgaChanged, nil)},
		{Option: engine.TimingMark, Changed: r.onChange(nil, r.markAnswered)},
		{Option: engine.FlowControl, Changed: r.onChange(nil, func(bool) {})},
		{Option: engine.NAWS, Receive: r.resize},
		{
			Option:  engine.Linemode,
			Accept:  func(_ *engine.Conn, side engine.Side) bool { return side == engine.Remote && host.CanBeExternal },
			Changed: r.onChange(nil, r.linemodeChanged),
			Receive: r.noteSpecialChars,
		},
	}
}

// onChange returns a handler that runs local or remote, if not nil, inside update.
func (r *Relay) onChange(local, remote func(on bool)) func(*engine.Conn, engine.Side, bool) {
	return func(_ *engine.Conn, side engine.Side, on bool) {
		if changed := [...]func(bool){engine.Local: local, engine.Remote: remote}[side]; changed != nil {
			r.update(func() { changed(on) })
		}
	}
}

func (r *Relay) resize(conn *engine.Conn, _ []byte) error {
	terminal := conn.Terminal()
	r.pty.Resize(terminal.Cols, terminal.Rows)
	return nil
}

func (r *Relay) remoteEchoChanged(on bool) {
	if on {
		r.oldClient.Store(true)
		_ = r.conn.Request(engine.Remote, engine.Echo, false)
	}
}
