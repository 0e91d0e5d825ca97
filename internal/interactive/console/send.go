package console

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxUnsent is how many batches of keys a person can be ahead of the peer.
	maxUnsent = 256
	// leaveWait is how long the escape character waits for what was typed before it.
	leaveWait = time.Second
)

// outgoing is data or a command to send, or a marker that reports when all before it is
// sent. Sending has its own goroutine, so that the escape character works even if the peer
// does not read.
type outgoing struct {
	data    []byte
	command engine.Command // if not zero
	sent    chan struct{}  // if not nil, to be closed
}

// post queues p. The caller holds r.mu.
func (r *Relay) post(p outgoing) {
	r.outbox = append(r.outbox, p)
	notify(r.posted)
}

// notify wakes the receiver of a channel with capacity 1, without blocking.
func notify(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// awaitSent waits until all that was posted has been sent.
func (r *Relay) awaitSent(ctx context.Context) {
	sent := make(chan struct{})
	r.mu.Lock()
	r.post(outgoing{sent: sent})
	r.mu.Unlock()
	select {
	case <-sent:
	case <-ctx.Done():
	}
}

func (r *Relay) nextOutgoing() (next outgoing, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.outbox) == 0 {
		return next, false
	}
	next, r.outbox = r.outbox[0], r.outbox[1:]
	return next, true
}

// deliver sends the outbox until ctx ends or sending fails.
func (r *Relay) deliver(ctx context.Context) error {
	for ctx.Err() == nil {
		next, ok := r.nextOutgoing()
		if !ok {
			select {
			case <-r.posted:
			case <-ctx.Done():
			}
			continue
		}
		err := r.link.Session.Send(ctx, string(next.data))
		switch {
		case errors.Is(err, expect.ErrClosed): // Reading reports a hang-up, after the last output.
		case err != nil && fault.KindOf(err) == fault.Script: // A key that the encoding lacks.
			fmt.Fprintf(r.console.Err(), "\n[not sent: %v]\n", err)
		case err != nil:
			return err
		case next.command != 0:
			_ = r.link.Client.Signal(next.command)
		case next.sent != nil:
			close(next.sent)
		}
	}
	return nil
}
