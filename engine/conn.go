package engine

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"syscall"
	"time"

	"github.com/teltool/teltool/internal/deadline"
)

const (
	defaultMaxBacklog = 1 << 20
	closeGrace        = time.Second // for queued commands to be sent
)

// Errors that end a connection, or refuse a call.
var (
	ErrBacklog   = errors.New("the peer does not read what is sent to it")
	ErrFlood     = errors.New("the peer negotiates without end")
	ErrNotAgreed = errors.New("the option has not been agreed")
)

// Conn is a TELNET connection. Its methods may be called from several
// goroutines at once.
//
// Only Read, Write, Flush, Close and the methods that take a context wait for
// the peer. The others queue what they send; it is sent at once, in order with
// all other output, and a failure to send it is returned by a later call.
type Conn struct {
	config Config
	server bool
	stream deadline.Conn
	socket syscall.RawConn // nil unless the stream can carry urgent data
	done   chan struct{}

	mu           sync.Mutex
	changed      signal // broadcast when a field below changes that a call may be waiting for
	closed       bool
	in           input
	out          output
	options      negotiation
	own          Terminal
	peer         Terminal
	valuePending map[Option]bool // the client has agreed to the option, but not yet sent its value
	flow         Flow
	line         linemode

	flowSent       bool // the server has sent its flow control settings
	swappedEnviron bool // the server speaks the old ENVIRON as BSD did
}

// Client returns the client's end of a connection over stream. By default it
// lets the server echo, agrees to BINARY, SGA, EOR, STATUS and TIMING-MARK, and
// reports what is in config.Terminal.
func Client(stream io.ReadWriteCloser, config Config) *Conn { return newConn(stream, config, false) }

// Server returns the server's end of a connection over stream. By default it
// agrees to every built-in option in its usual direction, and asks for the
// value of each terminal option that the client offers.
func Server(stream io.ReadWriteCloser, config Config) *Conn { return newConn(stream, config, true) }

func newConn(rw io.ReadWriteCloser, config Config, server bool) *Conn {
	config.MaxBacklog = cmp.Or(config.MaxBacklog, defaultMaxBacklog)
	c := &Conn{
		config: config,
		server: server,
		stream: deadline.Wrap(rw),
		socket: urgentSocket(rw),
		done:   make(chan struct{}),
		own:    config.Terminal.clone(),
		line:   linemode{defaults: config.SpecialChars, chars: config.SpecialChars},
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.idle = time.AfterFunc(idleDelay, c.onIdle)
	c.in.idleArmed = true
	return c
}

// clientSide is the side that performs the options of a terminal.
func (c *Conn) clientSide() Side {
	if c.server {
		return Remote
	}
	return Local
}

// Close closes the stream and interrupts every call that waits. Queued
// commands get up to a second to be sent first.
func (c *Conn) Close() error {
	c.mu.Lock()
	if c.closed {
		c.mu.Unlock()
		return net.ErrClosed
	}
	c.closed = true
	c.endInput(net.ErrClosed)
	c.in.queue = inbox{}
	c.out.holds = 0
	c.startFlusher()
	for limit := time.Now().Add(closeGrace); c.out.flusherScheduled || c.out.byFlusher; {
		if c.changed.wait(&c.mu, limit) != nil {
			break
		}
	}
	c.endOutput(net.ErrClosed)
	c.mu.Unlock()
	return c.stream.Close()
}

// Abort ends input and output at once, as a [Handler] must when the peer takes
// away what the session depends on. Later calls return err; Close is still needed.
func (c *Conn) Abort(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endInput(err)
	c.endOutput(err)
}

// Done is closed when nothing more will arrive: the peer has hung up, or the
// connection has failed or been closed. Read may still have data to return.
func (c *Conn) Done() <-chan struct{} { return c.done }

// Await processes input until ready returns true. It calls ready at once and
// after each batch of negotiation. Data that arrives meanwhile is kept for
// Read. The error is the context's, or the one that ended the input.
func (c *Conn) Await(ctx context.Context, ready func() bool) error {
	c.mu.Lock()
	c.in.awaiting++
	c.options.messageCount = 0 // Awaited answers do not count as a flood.
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		c.in.awaiting--
		c.mu.Unlock()
	}()
	for {
		c.mu.Lock()
		changed, err := c.changed.next(), c.in.err
		c.mu.Unlock()
		if ready() {
			return nil
		}
		if err != nil {
			return err
		}
		c.mu.Lock()
		c.startBackground()
		c.mu.Unlock()
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// awaitLocked is Await for a condition on the fields that c.mu guards.
func (c *Conn) awaitLocked(ctx context.Context, ready func() bool) error {
	return c.Await(ctx, func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return !c.in.decoding && ready() // Handlers finish before their effects are reported.
	})
}

// SetReadDeadline makes Read, even one that is already waiting, fail with
// [os.ErrDeadlineExceeded] at t; the zero time means never. It works on any
// stream, and the Conn stays usable.
func (c *Conn) SetReadDeadline(t time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.deadline = t
	c.changed.broadcast()
	if c.in.inBackground || c.in.err != nil {
		return nil
	}
	return c.stream.SetReadDeadline(t)
}

// SetWriteDeadline is like SetReadDeadline, for Write and Flush. A TLS stream
// cannot be written to again after a write has timed out.
func (c *Conn) SetWriteDeadline(t time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out.deadline = t
	c.changed.broadcast()
	if c.out.byFlusher || c.out.err != nil {
		return nil
	}
	return c.stream.SetWriteDeadline(t)
}
