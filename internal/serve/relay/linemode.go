//go:build linux || darwin || freebsd

package relay

import (
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
)

// slcMessage is the first byte of a LINEMODE message about special characters.
const slcMessage = 3

// terminalKeys pairs LINEMODE's functions with the terminal's.
var terminalKeys = [...]struct {
	function          engine.Function
	index             int
	flushIn, flushOut bool
}{
	{engine.FuncInterrupt, unix.VINTR, true, true},
	{engine.FuncAbortOutput, unix.VDISCARD, false, true},
	{engine.FuncAbort, unix.VQUIT, true, true},
	{engine.FuncEOF, unix.VEOF, false, false},
	{engine.FuncSuspend, unix.VSUSP, true, false},
	{engine.FuncEraseChar, unix.VERASE, false, false},
	{engine.FuncEraseLine, unix.VKILL, false, false},
	{engine.FuncEraseWord, unix.VWERASE, false, false},
	{engine.FuncReprint, unix.VREPRINT, false, false},
	{engine.FuncLiteralNext, unix.VLNEXT, false, false},
	{engine.FuncXON, unix.VSTART, false, false},
	{engine.FuncXOFF, unix.VSTOP, false, false},
	{engine.FuncForward1, unix.VEOL, false, false},
	{engine.FuncForward2, unix.VEOL2, false, false},
}

func specialChars(modes *host.Modes) (chars engine.SpecialChars) {
	// The terminal has no keys for these, so the client may choose any.
	for _, function := range []engine.Function{engine.FuncSynch, engine.FuncBreak, engine.FuncAreYouThere} {
		chars[function].Level = engine.LevelDefault
	}
	for _, k := range terminalKeys {
		if key, ok := modes.Key(k.index); ok {
			chars[k.function] = engine.SpecialChar{Level: engine.LevelVariable, Value: key, FlushIn: k.flushIn, FlushOut: k.flushOut}
		}
	}
	return chars
}

func modeOf(modes *host.Modes) (mode engine.Mode) {
	if modes.Canonical() {
		mode |= engine.ModeEdit
	}
	if modes.Signals() {
		mode |= engine.ModeTrapSig
	}
	if modes.Lflag&unix.ECHOCTL == 0 {
		mode |= engine.ModeLitEcho
	}
	return mode
}

func (r *Relay) sendLinemode(modes *host.Modes) {
	if mode := modeOf(modes); mode != r.sent.mode || !r.sent.modeKnown {
		r.sent.mode, r.sent.modeKnown = mode, true
		_ = r.conn.SetMode(mode)
	}
	if chars := specialChars(modes); chars != r.sent.chars {
		r.sent.chars = chars
		_ = r.conn.SetSpecialChars(chars)
	}
}

// grantMode lets the client do less than the program allows, but not more.
func (r *Relay) grantMode(_ *engine.Conn, asked engine.Mode) engine.Mode {
	modes := r.pty.Modes()
	return asked & (modeOf(&modes) | engine.ModeSoftTab | engine.ModeLitEcho)
}

// adoptSpecialChars copies the client's keys to the terminal. It copies all at once;
// otherwise the first change would send the old values of the others back to the client.
func (r *Relay) adoptSpecialChars(conn *engine.Conn, _ engine.Function, _ engine.SpecialChar) {
	r.mu.Lock()
	defer r.mu.Unlock()
	chars := conn.SpecialChars()
	r.pty.Change(func(modes *host.Modes) {
		for _, k := range terminalKeys {
			// A key that the client lacks is kept, since commands are typed as keys.
			if char := chars[k.function]; char.Level != engine.LevelNoSupport && char.Value != 0 && char.Value != 0xff {
				modes.Cc[k.index] = char.Value
			}
		}
		r.sent.chars = specialChars(modes)
	})
}

func (r *Relay) noteSpecialChars(_ *engine.Conn, payload []byte) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sent.charsReceived = r.sent.charsReceived || len(payload) > 0 && payload[0] == slcMessage
	return nil
}
