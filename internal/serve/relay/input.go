//go:build linux || darwin || freebsd

package relay

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/enter"
)

const (
	minInputBuffer = 512
	maxInputBuffer = 8 << 10

	// With stallsPerProbe, a blocked write checks the client about once a second.
	stallsPerProbe = 10

	// restOfLineWait distinguishes a line split by the network from one that the client sent
	// unfinished, as it does at Ctrl-D.
	restOfLineWait = 50 * time.Millisecond
)

// CopyInput gives the program what the client types, until the client has gone
// or ctx ends. It runs in a goroutine of its own, so a panic is its only error.
func (r *Relay) CopyInput(ctx context.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	for buffer := make([]byte, minInputBuffer); ctx.Err() == nil; {
		n, err := r.read(buffer)
		if err != nil {
			break
		}
		r.typed(r.foldEnter(buffer[:n]), true)
		if n == len(buffer) && n < maxInputBuffer {
			buffer = make([]byte, 4*n)
		}
	}
	return nil
}

// read reads from the client. If a line is unfinished and no more arrives in time, it
// first passes that line to the program.
func (r *Relay) read(buffer []byte) (int, error) {
	r.mu.Lock()
	forwarded := len(r.editor.line) > 0 && r.conn.Mode()&engine.ModeEdit != 0
	r.mu.Unlock()
	if forwarded && r.client.SetReadDeadline(time.Now().Add(restOfLineWait)) == nil {
		n, err := r.conn.Read(buffer)
		if r.client.SetReadDeadline(time.Time{}) != nil || !errors.Is(err, os.ErrDeadlineExceeded) {
			return n, err
		}
		r.mu.Lock()
		line := r.editor.take()
		r.mu.Unlock()
		r.perform(action{text: line, alone: true})
	}
	return r.conn.Read(buffer)
}

// foldEnter makes a CR of each CR LF and CR NUL, unless the client sends BINARY
// to a program that does not read lines.
func (r *Relay) foldEnter(data []byte) []byte {
	if r.conn.Enabled(engine.Remote, engine.Binary) && bytes.ContainsAny(data, "\r\n\x00") {
		if modes := r.pty.Modes(); !modes.Canonical() {
			r.enter = enter.Folder{}
			return data
		}
	}
	return r.enter.Fold(data, '\r')
}

// typed passes keys to the program. With data, they are the client's data, and the client
// may have handled special keys already. Otherwise they come from a TELNET command.
func (r *Relay) typed(keys []byte, data bool) {
	r.gotInput.Store(true)
	for len(keys) > 0 {
		var next action
		next, keys = r.interpret(keys, data)
		r.perform(next)
	}
}

func (r *Relay) interpret(keys []byte, data bool) (next action, rest []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.style.external() {
		return action{text: keys}, nil
	}
	var done engine.Mode
	if data {
		done = r.conn.Mode()
	}
	modes := r.pty.Modes()
	next, rest = r.editor.edit(keys, &modes, done)
	if len(next.echo) > 0 && modes.Echo() && !r.sent.echo && r.conn.Enabled(engine.Local, engine.Echo) {
		_ = r.conn.Post(next.echo) // The client has insisted that we echo.
	}
	return next, rest
}

func (r *Relay) perform(next action) {
	switch {
	case next.signal != 0:
		if next.flush {
			r.pty.DiscardInput()
			r.pty.DiscardOutput()
			r.synch()
		}
		r.pty.Signal(next.signal)
	case next.flow != 0:
		r.pty.StopOutput(next.flow == stopOutput)
	case len(next.text) > 0:
		r.writeToProgram(next)
	}
}

// writeToProgram writes text to the program, and waits if its queue is full. The text is dropped if
// an interrupt arrives or the client has gone.
func (r *Relay) writeToProgram(next action) {
	if r.options.Trace != nil {
		r.trace("ptydata", "% x", next.text)
	}
	stalls := 0
	giveUp := func() bool {
		// A hang-up may be queued behind unread input. Only a write detects it then.
		if stalls++; stalls%stallsPerProbe == 0 && r.conn.SendCommand(engine.NOP) != nil {
			_ = r.client.Close() // It may be closed already.
		}
		return r.interrupts.Load() > 0
	}
	if next.alone && !r.pty.AwaitRead(giveUp) || !r.pty.Type(next.text, giveUp) {
		r.pty.DiscardInput()
	}
}

// keyFor returns the terminal's function that a command stands for.
func keyFor(command engine.Command) (function int, interrupts, ok bool) {
	switch command {
	case engine.IP:
		return unix.VINTR, true, true
	case engine.BRK, engine.ABORT:
		return unix.VQUIT, true, true
	case engine.SUSP:
		return unix.VSUSP, true, true
	case engine.EOF:
		return unix.VEOF, false, true
	case engine.EC:
		return unix.VERASE, false, true
	case engine.EL:
		return unix.VKILL, false, true
	}
	return 0, false, false
}

// intercept handles a command on arrival, even while earlier input is blocked.
func (r *Relay) intercept(_ *engine.Conn, command engine.Command) bool {
	_, interrupts, isKey := keyFor(command)
	switch {
	case (interrupts || command == engine.AO) && !r.negotiated.Load():
		return true
	case interrupts:
		r.interrupts.Add(1)
	case command == engine.AO:
		r.pty.DiscardOutput()
		r.synch()
	}
	return !isKey && command != engine.AYT
}

// onCommand types a command's key, in its place in the input.
func (r *Relay) onCommand(_ *engine.Conn, command engine.Command) {
	function, interrupts, isKey := keyFor(command)
	if interrupts {
		defer r.interrupts.Add(-1)
	}
	modes := r.pty.Modes()
	if key, ok := modes.Key(function); ok && isKey {
		if interrupts && modes.Signals() && modes.Lflag&unix.NOFLSH == 0 {
			r.pty.DiscardInput() // as the key will, once there is room for it
		}
		r.typed([]byte{key}, false)
	}
}
