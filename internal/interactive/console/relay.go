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
	// FixedSize stops changes of window size from being sent to the peer.
	FixedSize bool
	// KeepOpen stops the end of input from being sent to the peer, since the session
	// continues.
	KeepOpen bool

	console   *Console
	link      *link.Link
	session   *client.Session
	posted    chan struct{} // gets a token when the outbox has grown
	dataShown chan struct{} // gets a token when data has been shown
	unshown   []byte        // received, for the goroutine that shows it
	writing   atomic.Bool   // a write to the screen is in progress; that does not count as silence

	mu         sync.Mutex
	keyHandler keyHandler
	outbox     []outgoing
	lineEnds   lineEnds
	flowing    chan struct{} // nil unless output is stopped; closed to restart it
}

// Attach returns a relay for a link. It can be run many times.
func (c *Console) Attach(l *link.Link) *Relay {
	return &Relay{
		Linger:     DefaultLinger,
		console:    c,
		link:       l,
		session:    l.Client,
		posted:     make(chan struct{}, 1),
		dataShown:  make(chan struct{}, 1),
		keyHandler: keyHandler{terminal: c.IsTerminal()},
	}
}

// ClosedMessage returns the line with which telnet(1) says who closed the connection.
func ClosedMessage(byPeer bool) string {
	if byPeer {
		return "Connection closed by foreign host."
	}
	return "Connection closed."
}

// errPeerClosed cancels the reading of the keyboard.
var errPeerClosed = errors.New("the peer closed the connection")

// Run relays in both directions until there is an outcome. It leaves the terminal raw.
func (r *Relay) Run(parent context.Context) (Outcome, error) {
	if err := r.console.Raw(); err != nil {
		return 0, err
	}
	defer r.session.HandOver()()
	r.console.update(func() { r.console.onResize = r.sendSize })
	defer r.console.update(func() { r.console.onResize = nil })
	r.sendSize()
	r.startOutput()

	ctx, cancel := context.WithCancelCause(parent)
	var workers sync.WaitGroup
	for _, worker := range []func(context.Context) error{r.show, r.deliver} {
		workers.Go(func() {
			defer r.console.restoreOnPanic()
			cancel(worker(ctx))
		})
	}
	outcome, err := r.readKeys(ctx)
	leaving, leave := context.WithTimeout(ctx, leaveWait)
	defer leave()
	r.awaitSent(leaving)
	cancel(nil)
	workers.Wait()
	if cause := context.Cause(ctx); err == nil && !errors.Is(cause, context.Canceled) && !errors.Is(cause, errPeerClosed) {
		err = cause // Sending or showing failed after the keyboard loop had ended.
	}
	if errors.Is(err, errPeerClosed) {
		return PeerClosed, nil
	}
	return outcome, err
}

func (r *Relay) sendSize() {
	cols, rows := r.console.Size()
	if cols > 0 && rows > 0 && !r.FixedSize {
		_ = r.session.Resize(cols, rows) // Reading will find that the connection is lost.
	}
}

// readKeys handles keys until the user leaves or the input ends.
func (r *Relay) readKeys(ctx context.Context) (Outcome, error) {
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

// take consumes keys, up to the first that needs an action other than sending data.
func (r *Relay) take(ctx context.Context, keys []byte) (asked action, err error) {
	r.mu.Lock()
	t := &r.keyHandler
	t.setInput(r.session.Input())
	used := 0
	for ; used < len(keys) && asked == noAction; used++ {
		asked = t.press(keys[used])
	}
	if asked == escape {
		t.forward()
	}
	r.postTyped()
	if asked == sendCommand {
		if r.post(outgoing{command: t.command}); r.Observer != nil {
			r.Observer.Signalled(t.command)
		}
	}
	restarts := t.input.Flow.RestartAny || asked == sendCommand && client.Interrupts(t.command)
	ahead := !t.terminal || len(r.outbox) > maxUnsent
	r.console.traffic(engine.Received, keys[:used])
	r.console.traffic(engine.Sent, t.echo)
	err, t.echo = r.console.write(r.console.echo, t.echo), nil // under the lock, so that the echo comes before the peer's answer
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

// postTyped queues the typed data for sending. The caller holds r.mu.
func (r *Relay) postTyped() {
	t := &r.keyHandler
	if len(t.data) == 0 {
		return
	}
	if r.Observer != nil {
		r.Observer.Typed(t.data, t.input.Echo && !t.echoOff)
	}
	r.post(outgoing{data: t.data})
	t.data = nil
}

// linger waits for the rest of the peer's output. Most servers treat the end of input as a
// hang-up, so it is sent only after they go silent.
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
		case <-r.dataShown:
		case <-time.After(r.Linger):
			if !r.writing.Load() {
				return nil
			}
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
