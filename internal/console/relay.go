package console

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/client"
)

// DefaultLinger is how long a peer may be silent once piped input has ended.
const DefaultLinger = 5 * time.Second

// Outcome is why a relay stopped.
type Outcome int

// The outcomes.
const (
	Escaped      Outcome = iota // the escape character was typed
	Disconnected                // the rlogin escape that closes was typed
	InputEnded                  // the keyboard has no more, and the peer went silent
	PeerClosed
)

// Observer is shown the dialogue. Its methods are called one at a time.
type Observer interface {
	// Typed gets data before it is sent, and whether the client showed it.
	Typed(data []byte, echoed bool)
	// Signalled gets the command of a trapped key.
	Signalled(command engine.Command)
	// Received gets the peer's data.
	Received(data []byte)
}

// Relay joins a console to a session.
type Relay struct {
	// Observer may be nil.
	Observer Observer
	// Linger is how long to go on for a silent peer after the input has ended.
	Linger time.Duration
	// FixedSize keeps the window's size from the peer.
	FixedSize bool
	// KeepOpen keeps the end of the input from the peer, since the session goes on.
	KeepOpen bool
	// Receive returns the peer's next data, which is valid until the next call.
	// It is there for a caller that has layers of its own on the session.
	Receive func(ctx context.Context) ([]byte, error)

	console *Console
	session *client.Session
	sender  *sender
	heard   chan struct{} // gets a token when data has been shown
	writing atomic.Bool   // the screen is taking its time, which is not the peer's silence

	mu       sync.Mutex
	typist   typist
	lineEnds lineEnds
	flowing  chan struct{} // nil unless output is stopped; closed to restart it
}

// Attach returns a relay for a session. It can be run many times.
func (c *Console) Attach(session *client.Session) *Relay {
	return &Relay{
		Linger:  DefaultLinger,
		Receive: receiver(session),
		console: c,
		session: session,
		sender:  newSender(session, c.IsTerminal()),
		heard:   make(chan struct{}, 1),
		typist:  typist{terminal: c.IsTerminal()},
	}
}

// errPeerClosed ends the context of the keyboard's half.
var errPeerClosed = errors.New("the peer closed the connection")

// Run relays in both directions until there is an outcome. It leaves the terminal raw.
func (r *Relay) Run(parent context.Context) (Outcome, error) {
	if err := r.console.Raw(); err != nil {
		return 0, err
	}
	defer r.session.HandOver()()
	r.console.update(func() { r.console.onResize = r.tellSize })
	defer r.console.update(func() { r.console.onResize = nil })
	r.tellSize()
	r.startOutput()
	r.mu.Lock()
	r.typist.column = 0
	r.typist.redraw()
	r.mu.Unlock()

	ctx, cancel := context.WithCancelCause(parent)
	var showing sync.WaitGroup
	showing.Go(func() {
		defer r.console.guard()
		cancel(r.show(ctx))
	})
	outcome, err := r.attend(ctx)
	cancel(nil)
	showing.Wait()
	if errors.Is(err, errPeerClosed) {
		return PeerClosed, nil
	}
	return outcome, err
}

func (r *Relay) tellSize() {
	cols, rows := r.console.Size()
	if cols > 0 && rows > 0 && !r.FixedSize {
		_ = r.session.Resize(cols, rows) // Reading will find that the connection is lost.
	}
}

// attend serves the keyboard.
func (r *Relay) attend(ctx context.Context) (Outcome, error) {
	for keys := []byte(nil); ; {
		asked, err := r.take(ctx, keys)
		switch {
		case err != nil:
			return 0, err
		case asked == escape:
			return Escaped, nil
		case asked == disconnect:
			return Disconnected, nil
		case asked == suspend:
			_ = r.console.Suspend() // Without job control nothing happens.
		}
		if keys, err = r.console.keyboard.peek(ctx); errors.Is(err, io.EOF) {
			return InputEnded, r.linger(ctx)
		} else if err != nil {
			return 0, err
		}
	}
}

// take consumes keys up to the first that asks for more than sending data.
func (r *Relay) take(ctx context.Context, keys []byte) (asked action, err error) {
	r.mu.Lock()
	t := &r.typist
	t.adopt(r.session.Input())
	used := 0
	for ; used < len(keys) && asked == carryOn; used++ {
		asked = t.press(keys[used])
	}
	if asked == escape {
		t.forward()
	}
	data, echo := r.drain()
	command, restarts := t.command, used > 0 && t.input.Flow.RestartAny
	if asked == sendCommand && r.Observer != nil {
		r.Observer.Signalled(command)
	}
	r.mu.Unlock()

	r.console.keyboard.consume(used)
	r.console.traffic(engine.Received, keys[:used])
	r.console.traffic(engine.Sent, echo)
	if err := r.console.write(r.console.echo, echo); err != nil {
		return asked, err
	}
	if err := r.session.MaySend(); err != nil && len(data) > 0 {
		return asked, err
	}
	r.sender.send(ctx, data)
	switch {
	case asked == stopOutput:
		r.stopOutput()
	case asked == startOutput, restarts, asked == sendCommand && client.Interrupts(command):
		r.startOutput()
	}
	if asked == sendCommand {
		_ = r.session.Signal(command) // Reading will find that the connection is lost.
	}
	return asked, nil
}

// drain takes what the typist has made, with r.mu held.
func (r *Relay) drain() (data, echo []byte) {
	t := &r.typist
	data, echo, t.data, t.echo = t.data, t.echo, nil, nil
	if len(data) > 0 && r.Observer != nil {
		r.Observer.Typed(data, t.input.Echo && !t.echoOff)
	}
	return data, echo
}

// linger waits for the rest of the peer's output. Most servers take the end of
// their input for a hang-up, so they are told of it only once they are silent.
func (r *Relay) linger(ctx context.Context) error {
	r.startOutput()
	if err := r.awaitSilence(ctx); err != nil || r.KeepOpen || !r.session.CloseWrite() {
		return err
	}
	return r.awaitSilence(ctx)
}

func (r *Relay) awaitSilence(ctx context.Context) error {
	for {
		select {
		case <-r.heard:
		case <-time.After(r.Linger):
			if !r.writing.Load() {
				return nil
			}
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
