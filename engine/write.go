package engine

import (
	"bytes"
	"crypto/cipher"
	"errors"
	"fmt"
	"net"
	"os"
	"time"
)

// writeChunk bounds how much of one Write is encoded at a time.
const writeChunk = 32 << 10

// output is the sending half of a Conn. Only one goroutine at a time writes to the
// stream: a Write, or the flusher. The flusher is a short-lived goroutine, so that
// reading never waits for a peer that is itself waiting to write.
type output struct {
	pending   []byte // already encoded and enciphered
	urgent    int    // the length of pending up to and including the urgent byte, or 0
	cipher    cipher.Stream
	err       error
	deadline  time.Time
	suspended bool // by the peer, so Write waits

	holds            int  // batches that are holding back the flusher
	busy             bool // a goroutine is writing to the stream
	byFlusher        bool // and it is the flusher
	flusherScheduled bool
}

// Write sends p as data, after anything queued. It doubles IAC and changes
// nothing else. After a timeout, the bytes that were counted will still be sent.
func (c *Conn) Write(p []byte) (n int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.out.suspended && len(p) > 0 {
		if err := c.awaitResume(); err != nil {
			return 0, err
		}
	}
	for c.out.busy && c.out.err == nil {
		if err := c.changed.wait(&c.mu, c.out.deadline); err != nil {
			return 0, err
		}
	}
	if c.out.err != nil {
		return 0, c.out.err
	}
	c.out.busy = true
	defer c.finishWrite()
	if len(p) == 0 {
		return 0, c.writePending()
	}
	c.options.messageCount = 0
	if len(c.out.pending) == 0 && c.out.cipher == nil && bytes.IndexByte(p, iac) < 0 {
		return c.writeWire(p, false)
	}
	for n < len(p) && err == nil {
		chunk := p[n:min(n+writeChunk, len(p))]
		c.encode(Event{Kind: DataEvent, Data: chunk})
		if err = c.writePending(); c.out.err == nil {
			n += len(chunk)
		}
	}
	return n, err
}

// SuspendWrites makes each later Write wait, up to its deadline, until it is called
// with false. It is for a handler whose peer has asked for a pause.
func (c *Conn) SuspendWrites(suspended bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out.suspended = suspended
	c.changed.broadcast()
}

// awaitResume reads ahead as Await does, since nobody else may be reading.
func (c *Conn) awaitResume() (err error) {
	c.in.awaiting++
	for err == nil && c.out.suspended && c.out.err == nil && c.in.err == nil {
		c.startBackground()
		err = c.changed.wait(&c.mu, c.out.deadline)
	}
	c.in.awaiting--
	return err
}

// Flush waits until everything that is queued has been written to the stream.
func (c *Conn) Flush() error {
	_, err := c.Write(nil)
	return err
}

// Post queues data without waiting, as a callback should to answer AYT.
func (c *Conn) Post(data []byte) error { return c.send(Event{Kind: DataEvent, Data: data}) }

// SendCommand sends a command that stands alone, such as AYT or IP.
func (c *Conn) SendCommand(command Command) error {
	if command >= SB {
		return fmt.Errorf("%v is not a command that stands alone", command)
	}
	return c.send(Event{Kind: CommandEvent, Command: command})
}

// SendSynch sends IAC DM as TCP urgent data, which tells the peer to drop the
// data that it has not yet read. On other streams, and on Windows, the command
// is sent as usual.
func (c *Conn) SendSynch() error {
	return c.sendThen(Event{Kind: CommandEvent, Command: DM}, func() {
		if c.socket != nil {
			c.out.urgent = len(c.out.pending)
		}
	})
}

// Subnegotiate sends a subnegotiation. It fails with [ErrNotAgreed] unless a
// side of the option is on, since some peers would treat it as typed text.
func (c *Conn) Subnegotiate(option Option, payload []byte) error {
	return c.send(Event{Kind: SubnegotiationEvent, Option: option, Data: payload})
}

// Batch runs f, and sends what it queues in one write.
func (c *Conn) Batch(f func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out.holds++
	defer c.releaseHold()
	c.unlocked(f)
}

func (c *Conn) releaseHold() {
	c.out.holds = max(c.out.holds-1, 0) // Close may already have set it to 0.
	c.startFlusher()
}

func (c *Conn) send(event Event) error { return c.sendThen(event, func() {}) }

// sendThen queues an event and runs then, with nothing sent in between.
func (c *Conn) sendThen(event Event, then func()) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.enqueue(event); err != nil {
		return err
	}
	then()
	c.traceSent(event)
	return nil
}

func (c *Conn) traceSent(event Event) {
	if c.config.Trace != nil {
		// The answer must not be traced before the question.
		c.out.holds++
		defer c.releaseHold()
		c.unlocked(func() { c.trace(Sent, event) })
	}
}

func (c *Conn) enqueue(event Event) error {
	switch {
	case c.closed:
		return net.ErrClosed
	case c.out.err != nil:
		return c.out.err
	case event.Kind != SubnegotiationEvent:
	case !c.options.on(Local, event.Option) && !c.options.on(Remote, event.Option):
		return notAgreed(event.Option)
	case len(event.Data) > MaxSubnegotiation:
		return fmt.Errorf("a %v message of %d bytes is over the limit of %d", event.Option, len(event.Data), MaxSubnegotiation)
	}
	if len(c.out.pending) > c.config.MaxBacklog {
		c.fail(ErrBacklog)
		return ErrBacklog
	}
	c.encode(event)
	c.startFlusher()
	return nil
}

func (c *Conn) encode(event Event) {
	start := len(c.out.pending)
	c.out.pending = event.Append(c.out.pending)
	if c.out.cipher != nil {
		c.out.cipher.XORKeyStream(c.out.pending[start:], c.out.pending[start:])
	}
}

// congested reports whether input must wait for the peer to read our replies.
func (c *Conn) congested() bool { return len(c.out.pending) > c.config.MaxBacklog/4 }

func (c *Conn) startFlusher() {
	if out := &c.out; len(out.pending) > 0 && out.holds == 0 && !out.busy && !out.flusherScheduled {
		out.flusherScheduled = true
		go c.flush()
	}
}

func (c *Conn) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out.flusherScheduled = false
	if c.out.busy || c.out.holds > 0 {
		c.changed.broadcast()
		return // The current writer or batch starts another flusher when it ends.
	}
	c.out.busy, c.out.byFlusher = true, true
	_ = c.stream.SetWriteDeadline(time.Time{}) // A broken stream fails the write.
	if err := c.writePending(); err != nil {
		c.endOutput(err)
	}
	_ = c.stream.SetWriteDeadline(c.out.deadline)
	c.finishWrite()
}

func (c *Conn) finishWrite() {
	c.out.busy, c.out.byFlusher = false, false
	c.startFlusher()
	c.changed.broadcast()
}

// writePending writes what is pending now. The bytes stay in the queue while
// they are being written, so that they count towards its limit.
func (c *Conn) writePending() error {
	for left := len(c.out.pending); left > 0; {
		size, urgent := left, c.out.urgent == 1
		if c.out.urgent > 0 {
			size = min(left, max(c.out.urgent-1, 1))
		}
		n, err := c.writeWire(c.out.pending[:size], urgent)
		if c.out.err != nil {
			return c.out.err
		}
		c.out.pending, c.out.urgent, left = c.out.pending[n:], max(c.out.urgent-n, 0), left-n
		if err != nil {
			return err
		}
	}
	if len(c.out.pending) == 0 {
		c.out.pending = nil
	}
	return c.out.err
}

func (c *Conn) writeWire(p []byte, urgent bool) (n int, err error) {
	c.unlocked(func() {
		if c.config.TraceBytes != nil {
			c.config.TraceBytes(Sent, p)
		}
		if urgent {
			n, err = writeUrgent(c.socket, p[0])
		} else {
			n, err = c.stream.Write(p)
		}
	})
	if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
		c.endOutput(err)
	}
	if err != nil && c.out.err != nil {
		err = c.out.err
	}
	return n, err
}

// fail ends both directions, and interrupts the calls that wait on the stream.
func (c *Conn) fail(err error) {
	c.endInput(err)
	c.endOutput(err)
	_ = c.stream.SetReadDeadline(time.Now()) // On a broken stream nothing waits.
	_ = c.stream.SetWriteDeadline(time.Now())
}

// endOutput does not end the input: what the peer sent can still be read.
func (c *Conn) endOutput(err error) {
	if c.out.err == nil {
		c.out.err, c.out.pending, c.out.urgent = err, nil, 0
		c.changed.broadcast()
	}
}
