package console

import (
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
)

// maxScreenWrite limits one write to a terminal, since the escape character has to wait for
// that write.
const maxScreenWrite = 2 << 10

// show copies the peer's data to the screen, and returns why it stopped.
func (r *Relay) show(ctx context.Context) (err error) {
	// If a script continues the session, show all that was read: it cannot be put back.
	for ctx.Err() == nil || r.KeepOpen && len(r.unshown) > 0 {
		if len(r.unshown) == 0 {
			err = r.link.Receive(ctx, math.MaxInt64/2, func(data []byte) { r.unshown = bytes.Clone(data) })
		}
		if err == expect.ErrClosed { //nolint:errorlint // wrapped, it has a cause that the person should see
			_ = r.console.write(r.console.stdout, r.lineEnds.flush()) // Nothing follows it.
			return errPeerClosed
		}
		if err != nil {
			return err
		}
		r.awaitFlow(ctx)
		piece := r.unshown
		if r.keyHandler.terminal {
			piece = piece[:min(len(piece), maxScreenWrite)]
		}
		r.unshown = r.unshown[len(piece):]
		if err := r.display(piece); err != nil {
			return fmt.Errorf("writing the output: %w", err)
		}
	}
	return nil
}

func (r *Relay) display(data []byte) error {
	input := r.session.Input()
	r.mu.Lock()
	if r.Observer != nil {
		r.Observer.Received(data)
	}
	switch {
	case input.Echo && r.keyHandler.terminal:
		data = r.lineEnds.fit(data, toCRLF)
	case input.ReceivesBinary:
	case input.Echo:
		data = r.lineEnds.fit(data, toLF)
	default:
		data = r.lineEnds.fit(data, asSent)
	}
	r.keyHandler.follow(data)
	if len(r.keyHandler.line) > 0 && !input.Edit { // Typed before the input mode was negotiated.
		r.keyHandler.setInput(input)
		r.postTyped()
	}
	r.mu.Unlock()

	r.writing.Store(true)
	defer r.writing.Store(false)
	r.console.traffic(engine.Sent, data)
	err := r.console.write(r.console.stdout, data)
	notify(r.dataShown)
	return err
}

func (r *Relay) stopOutput() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.flowing == nil {
		r.flowing = make(chan struct{})
	}
}

func (r *Relay) startOutput() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.flowing != nil {
		close(r.flowing)
		r.flowing = nil
	}
}

// awaitFlow waits while output is stopped by XOFF, or until the peer turns flow control
// off.
func (r *Relay) awaitFlow(ctx context.Context) {
	r.mu.Lock()
	flowing := r.flowing
	r.mu.Unlock()
	if flowing == nil {
		return
	}
	waiting, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		conn := r.session.Conn()
		if conn.Await(waiting, func() bool { return !conn.Flow().On }) == nil {
			r.startOutput()
		}
	}()
	select {
	case <-flowing:
	case <-ctx.Done():
	}
}
