package console

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/link"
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

	console *Console
	link    *link.Link
	session *client.Session
	posted  chan struct{} // gets a token when the outbox has grown
	heard   chan struct{} // gets a token when data has been shown
	unshown []byte        // received, for the goroutine that shows it
	writing atomic.Bool   // the screen is taking its time, which is not the peer's silence

	mu       sync.Mutex
	typist   typist
	outbox   []parcel
	lineEnds lineEnds
	flowing  chan struct{} // nil unless output is stopped; closed to restart it
}

// Attach returns a relay for a link. It can be run many times.
func (c *Console) Attach(l *link.Link) *Relay {
	return &Relay{
		Linger:  DefaultLinger,
		console: c,
		link:    l,
		session: l.Client,
		posted:  make(chan struct{}, 1),
		heard:   make(chan struct{}, 1),
		typist:  typist{terminal: c.IsTerminal()},
	}
}

// Farewell returns the line with which telnet(1) says who closed the connection.
func Farewell(byPeer bool) string {
	if byPeer {
		return "Connection closed by foreign host."
	}
	return "Connection closed."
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

	ctx, cancel := context.WithCancelCause(parent)
	var halves sync.WaitGroup
	for _, half := range []func(context.Context) error{r.show, r.deliver} {
		halves.Go(func() {
			defer r.console.guard()
			cancel(half(ctx))
		})
	}
	outcome, err := r.attend(ctx)
	leaving, leave := context.WithTimeout(ctx, leaveWait)
	defer leave()
	r.awaitSent(leaving)
	cancel(nil)
	halves.Wait()
	if cause := context.Cause(ctx); err == nil && !errors.Is(cause, context.Canceled) && !errors.Is(cause, errPeerClosed) {
		err = cause // The keyboard was too far ahead to meet it.
	}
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
	for {
		keys, err := r.console.keyboard.peek(ctx)
		if errors.Is(err, io.EOF) {
			return InputEnded, r.linger(ctx)
		}
		var asked action
		if err == nil {
			asked, err = r.take(ctx, keys)
		}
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
	r.postTyped()
	if asked == sendCommand {
		if r.post(parcel{command: t.command}); r.Observer != nil {
			r.Observer.Signalled(t.command)
		}
	}
	restarts := t.input.Flow.RestartAny || asked == sendCommand && client.Interrupts(t.command)
	ahead := !t.terminal || len(r.outbox) > maxUnsent
	r.console.traffic(engine.Received, keys[:used])
	r.console.traffic(engine.Sent, t.echo)
	err, t.echo = r.console.write(r.console.echo, t.echo), nil // with the lock held, so that no answer overtakes it
	r.mu.Unlock()

	r.console.keyboard.consume(used)
	if asked == stopOutput {
		r.stopOutput()
	} else if asked == startOutput || restarts {
		r.startOutput()
	}
	if ahead {
		r.awaitSent(ctx)
	}
	return asked, err
}

// postTyped takes the data that the typist has made, with r.mu held.
func (r *Relay) postTyped() {
	t := &r.typist
	if len(t.data) == 0 {
		return
	}
	if r.Observer != nil {
		r.Observer.Typed(t.data, t.input.Echo && !t.echoOff)
	}
	r.post(parcel{data: t.data})
	t.data = nil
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
