//go:build linux || darwin || freebsd

// Package relay joins a TELNET client to a pty. It carries the data and the
// commands, and keeps the options in step with the terminal's modes.
package relay

import (
	"bytes"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
	"github.com/teltool/teltool/internal/text/enter"
)

// Client is the network's end: a session that has yet to be opened.
type Client interface {
	io.WriteCloser
	SetReadDeadline(time.Time) error
	Open(engine.Config) *engine.Conn
}

// Options adjust a Relay.
type Options struct {
	LineMode   bool // have the client edit lines, if it can
	NoKludge   bool // never start kludge line mode unasked
	MaxBacklog int
	Handlers   []engine.Handler
	Trace      func(topic, text string) // may be nil
}

// Relay serves one client.
//
// It ignores errors when it queues data: a broken connection ends both CopyInput and
// CopyOutput.
type Relay struct {
	client  Client
	pty     *host.Pty
	options Options

	mu     sync.Mutex
	conn   *engine.Conn
	style  style
	sent   sentState
	editor editor

	negotiated atomic.Bool  // so there is a program for commands to act on
	gotInput   atomic.Bool  // at all
	interrupts atomic.Int32 // that have arrived, and are behind other input
	oldClient  atomic.Bool  // 4.2BSD's, which urgent data breaks

	enter enter.Folder // CopyInput's own
}

// New opens the client's connection, and offers nothing yet.
func New(client Client, pty *host.Pty, options Options) *Relay {
	r := &Relay{client: client, pty: pty, options: options, style: style{offered: true}}
	modes := pty.Modes()
	config := engine.Config{
		Handlers:      append(r.handlers(), options.Handlers...),
		OnCommand:     r.onCommand,
		Intercept:     r.intercept,
		Synch:         true,
		SpecialChars:  specialChars(&modes),
		OnSpecialChar: r.adoptSpecialChars,
		OnModeRequest: r.grantMode,
		MaxBacklog:    options.MaxBacklog,
	}
	if options.Trace != nil {
		config.Trace = func(direction engine.Direction, event engine.Event) { r.trace("options", "%v %v", direction, event) }
		config.TraceBytes = func(direction engine.Direction, data []byte) {
			if direction == engine.Received {
				r.trace("netdata", "% x", data)
			}
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.conn = client.Open(config)
	return r
}

func (r *Relay) trace(topic, format string, args ...any) {
	if r.options.Trace != nil {
		r.options.Trace(topic, fmt.Sprintf(format, args...))
	}
}

// CopyOutput sends the program's output until there is no more.
func (r *Relay) CopyOutput() error {
	return r.pty.Pump(func(packet host.Packet) error {
		// Some login programs flush the terminal as they start. That must not discard the banner.
		if packet.Flushed && r.gotInput.Load() {
			r.synch()
		} else if err := r.Print(packet.Output); err != nil {
			return err
		}
		if packet.Changed {
			r.update(func() {})
		}
		return nil
	})
}

// Print sends text as output. Unless the client has asked for BINARY, a CR that
// does not end a line is followed by NUL.
func (r *Relay) Print(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	if !r.conn.Enabled(engine.Local, engine.Binary) {
		text = padCR(text)
	}
	_, err := r.client.Write(text)
	return err
}

func padCR(text []byte) []byte {
	var padded []byte
	copied := 0
	for next := 0; ; {
		i := bytes.IndexByte(text[next:], '\r')
		if i < 0 {
			break
		}
		if next += i + 1; next == len(text) || text[next] != '\n' {
			padded, copied = append(append(padded, text[copied:next]...), 0), next
		}
	}
	if padded == nil {
		return text
	}
	return append(padded, text[copied:]...)
}

// synch has the client drop the output that is on its way.
func (r *Relay) synch() {
	if r.oldClient.Load() {
		_ = r.conn.SendCommand(engine.DM)
		return
	}
	r.conn.Batch(func() {
		_ = r.conn.SendSynch()
		// A client that ignores urgent data never sees the DM, and reads the next byte as the
		// command. Send a NUL for that purpose.
		if !r.conn.Enabled(engine.Local, engine.Binary) {
			_ = r.conn.Post([]byte{0})
		}
	})
}
