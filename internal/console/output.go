package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"syscall"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
)

// show copies the peer's data to the screen, and returns why it stopped.
func (r *Relay) show(ctx context.Context) error {
	for ctx.Err() == nil {
		data, err := r.Receive(ctx)
		if len(data) > 0 {
			r.awaitFlow(ctx)
			if err := r.display(ctx, data); err != nil {
				return fmt.Errorf("writing the output: %w", err)
			}
		}
		if isHangUp(err) {
			_ = r.console.write(r.console.stdout, r.lineEnds.flush()) // Nothing follows it.
			return errPeerClosed
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isHangUp(err error) bool {
	for _, ordinary := range []error{io.EOF, net.ErrClosed, expect.ErrClosed, syscall.ECONNRESET, syscall.EIO} {
		if errors.Is(err, ordinary) {
			return true
		}
	}
	return false
}

func (r *Relay) display(ctx context.Context, data []byte) error {
	input := r.session.Input()
	r.mu.Lock()
	if r.Observer != nil {
		r.Observer.Received(data)
	}
	switch {
	case input.Echo && r.typist.terminal:
		data = r.lineEnds.fit(data, toCRLF)
	case input.ReceivesBinary:
	case input.Echo:
		data = r.lineEnds.fit(data, toLF)
	default:
		data = r.lineEnds.fit(data, asSent)
	}
	r.typist.follow(data)
	if len(r.typist.line) > 0 && !input.Edit { // It was typed before the peer had said how it wants it.
		r.typist.adopt(input)
		typedAhead, _ := r.drain()
		r.sender.send(ctx, typedAhead)
	}
	r.mu.Unlock()

	r.writing.Store(true)
	defer r.writing.Store(false)
	r.console.traffic(engine.Sent, data)
	err := r.console.write(r.console.stdout, data)
	select {
	case r.heard <- struct{}{}:
	default:
	}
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

// awaitFlow waits while the stop key holds, unless the peer has since turned flow control off.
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
