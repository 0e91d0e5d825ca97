//go:build linux || darwin || freebsd

package relay

import (
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
)

// style is who echoes and edits. With nothing set the kernel does, and the
// client sends a character at a time.
type style struct {
	linemode  bool // the client, by RFC 1184
	kludge    bool // the client, whenever SGA is off
	localEcho bool // the client has declined our echo

	offered bool // DO LINEMODE is unanswered
	probing bool // DO TIMING-MARK, the test for kludge line mode, is unanswered
}

func (s style) external() bool {
	return host.CanBeExternal && (s.linemode || s.kludge || s.localEcho)
}

func (s style) String() string {
	switch {
	case s.linemode:
		return "LINEMODE"
	case s.kludge:
		return "kludge line mode"
	case s.localEcho:
		return "character mode with local echo"
	}
	return "character mode"
}

// sentState is the state last sent to the client. Only changes are sent, so a refused request
// is not repeated.
type sentState struct {
	echo, sga     bool
	echoWasOn     bool
	modeKnown     bool
	mode          engine.Mode
	chars         engine.SpecialChars
	charsReceived bool // the client has sent or asked for special characters
}

// LineMode returns "real" or "kludge" if the client edits lines, and else "".
func (r *Relay) LineMode() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.style.linemode:
		return "real"
	case r.style.kludge && r.options.LineMode:
		return "kludge"
	}
	return ""
}

// update runs change, and then updates the terminal and the client to match the style and
// the program's modes.
func (r *Relay) update(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.conn.Batch(func() {
		before := r.style.String()
		if change(); r.style.String() != before {
			r.trace("report", "now in %v", r.style)
		}
		r.syncModes()
	})
}

func (r *Relay) syncModes() {
	external := r.style.external()
	var modes host.Modes
	r.pty.Change(func(m *host.Modes) {
		m.SetExternal(external) // every time, since `stty sane` clears it
		modes = *m
	})
	if !external || !modes.Canonical() {
		r.pty.Type(r.editor.take(), func() bool { return true })
	}
	r.requestIfChanged(engine.Echo, &r.sent.echo, !external || !modes.Echo())
	r.requestIfChanged(engine.SGA, &r.sent.sga, !external || !r.style.kludge || !modes.Canonical())
	if r.style.linemode {
		r.sendLinemode(&modes)
	}
	if r.conn.Enabled(engine.Remote, engine.FlowControl) {
		_ = r.conn.SetFlow(engine.Flow{On: modes.FlowControl(), RestartAny: modes.Iflag&unix.IXANY != 0})
	}
}

func (r *Relay) requestIfChanged(option engine.Option, last *bool, on bool) {
	if *last != on {
		*last = on
		_ = r.conn.Request(engine.Local, option, on)
	}
}

func (r *Relay) echoChanged(on bool) {
	wasOn := r.sent.echoWasOn
	r.sent.echoWasOn = on
	switch {
	case !host.CanBeExternal: // The program may turn the kernel's echo on again.
		r.pty.Change(func(modes *host.Modes) { modes.SetEcho(on && (modes.Echo() || r.style.localEcho)) })
		r.style.localEcho = !on
	case on == r.sent.echo:
	case on:
		r.style.localEcho, r.style.kludge = false, false
	default:
		if !r.style.linemode && !r.style.kludge {
			r.style.localEcho = true
			r.style.kludge = !r.conn.Enabled(engine.Local, engine.SGA) && !r.conn.Pending(engine.Local, engine.SGA)
		}
		// A client turns echo off when it changes mode. If a password is being read, ask it again.
		r.sent.echo = !wasOn
	}
}

func (r *Relay) sgaChanged(on bool) {
	if on != r.sent.sga {
		r.style.kludge = !on && (r.style.kludge || r.style.localEcho) && !r.style.linemode
	}
}

func (r *Relay) linemodeChanged(on bool) {
	answer := r.style.offered
	r.style.offered = false
	switch {
	case on && answer && !r.options.LineMode: // The offer only told the client that LINEMODE is available.
		_ = r.conn.Request(engine.Remote, engine.Linemode, false)
	case on:
		r.style, r.sent.modeKnown, r.sent.chars = style{linemode: true}, false, engine.SpecialChars{}
	case r.style.linemode:
		r.style, r.sent.echo = style{}, r.conn.Enabled(engine.Local, engine.Echo)
	case answer && !r.options.NoKludge:
		r.style.probing = true
		_ = r.conn.Request(engine.Remote, engine.TimingMark, true)
	}
}

func (r *Relay) markAnswered(agreed bool) {
	if r.style.probing && agreed && r.options.LineMode {
		r.style.kludge = true
	}
	r.style.probing = false
}
