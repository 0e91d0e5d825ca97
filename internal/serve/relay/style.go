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

// told is what the client was last told. Only a change is told again, so a
// refusal is not argued with.
type told struct {
	echo, sga  bool
	echoWasOn  bool
	modeKnown  bool
	mode       engine.Mode
	chars      engine.SpecialChars
	charsHeard bool // the client has sent or asked for special characters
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

// update makes a change, and then brings the terminal and the client into line
// with the style and the program's modes.
func (r *Relay) update(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.conn.Batch(func() {
		before := r.style.String()
		if change(); r.style.String() != before {
			r.trace("report", "now in %v", r.style)
		}
		r.follow()
	})
}

func (r *Relay) follow() {
	external := r.style.external()
	var modes host.Modes
	r.pty.Change(func(m *host.Modes) {
		m.SetExternal(external) // again, after such as `stty sane`
		modes = *m
	})
	if !external || !modes.Canonical() {
		r.pty.Type(r.editor.take(), func() bool { return true })
	}
	r.tell(engine.Echo, &r.told.echo, !external || !modes.Echo())
	r.tell(engine.SGA, &r.told.sga, !external || !r.style.kludge || !modes.Canonical())
	if r.style.linemode {
		r.tellLinemode(&modes)
	}
	if r.conn.Enabled(engine.Remote, engine.FlowControl) {
		_ = r.conn.SetFlow(engine.Flow{On: modes.FlowControl(), RestartAny: modes.Iflag&unix.IXANY != 0})
	}
}

func (r *Relay) tell(option engine.Option, last *bool, on bool) {
	if *last != on {
		*last = on
		_ = r.conn.Request(engine.Local, option, on)
	}
}

func (r *Relay) echoChanged(on bool) {
	wasOn := r.told.echoWasOn
	r.told.echoWasOn = on
	switch {
	case !host.CanBeExternal: // The program may turn the kernel's echo on again.
		r.pty.Change(func(modes *host.Modes) { modes.SetEcho(on && (modes.Echo() || r.style.localEcho)) })
		r.style.localEcho = !on
	case on == r.told.echo:
	case on:
		r.style.localEcho, r.style.kludge = false, false
	default:
		if !r.style.linemode && !r.style.kludge {
			r.style.localEcho = true
			r.style.kludge = !r.conn.Enabled(engine.Local, engine.SGA) && !r.conn.Pending(engine.Local, engine.SGA)
		}
		// A client turns echo off as it changes mode, and must hear again if a
		// password is being read.
		r.told.echo = !wasOn
	}
}

func (r *Relay) sgaChanged(on bool) {
	if on != r.told.sga {
		r.style.kludge = !on && (r.style.kludge || r.style.localEcho) && !r.style.linemode
	}
}

func (r *Relay) linemodeChanged(on bool) {
	answer := r.style.offered
	r.style.offered = false
	switch {
	case on && answer && !r.options.LineMode: // The offer only showed that it is there to be asked for.
		_ = r.conn.Request(engine.Remote, engine.Linemode, false)
	case on:
		r.style, r.told.modeKnown, r.told.chars = style{linemode: true}, false, engine.SpecialChars{}
	case r.style.linemode:
		r.style, r.told.echo = style{}, r.conn.Enabled(engine.Local, engine.Echo)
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
