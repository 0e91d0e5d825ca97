package engine

import (
	"crypto/cipher"
	"errors"
	"fmt"
	"os"
	"time"
)

const (
	// idleDelay is how long Read must have been unused before the background reader
	// starts. A caller in a dialogue calls Read again sooner, so its data never
	// passes through another goroutine.
	idleDelay = 100 * time.Millisecond

	// maxQueued bounds the data that is read ahead of the caller.
	maxQueued = 256 << 10

	// The background reader starts small, since most idle connections stay idle.
	minBackgroundBuffer = 512
	maxBackgroundBuffer = 32 << 10
)

// input is the receiving half of a Conn. Only one goroutine at a time reads the
// stream and uses the decoder: a Read, or the background reader.
type input struct {
	decoder  Decoder
	cipher   cipher.Stream
	queue    inbox
	err      error
	deadline time.Time

	busy         bool // a goroutine is reading the stream
	inBackground bool // and it is the background reader
	decoding     bool // and is handling a batch of negotiation
	readers      int  // calls of Read in progress
	awaiting     int  // calls of Await in progress

	idle      *time.Timer
	idleArmed bool
	wasRead   bool // since the timer was armed
}

// Read returns the peer's data as it was sent, with IAC IAC decoded to one byte and
// commands removed; CR NUL is unchanged. It reads straight into p.
//
// While nobody calls Read the Conn still answers negotiation, and keeps up to
// 256 KiB of data. An error is returned only after all the data before it.
func (c *Conn) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	c.mu.Lock()
	c.in.readers++
	defer c.leaveRead()
	for {
		var n int
		var err error
		switch {
		case !c.in.queue.empty():
			n = c.readQueued(p)
		case c.in.err != nil:
			err = c.in.err
		case c.in.busy || c.congested():
			err = c.changed.wait(&c.mu, c.in.deadline)
		default:
			n, err = c.readDirect(p)
		}
		if n > 0 || err != nil {
			return n, err
		}
	}
}

func (c *Conn) leaveRead() {
	c.in.readers--
	c.in.wasRead = true
	if c.in.awaiting > 0 {
		c.startBackground()
	}
	if !c.in.idleArmed && c.in.err == nil {
		c.armIdle()
	}
	c.mu.Unlock()
}

// unlocked runs f without c.mu, which is held again even if f panics.
func (c *Conn) unlocked(f func()) {
	c.mu.Unlock()
	defer c.mu.Lock()
	f()
}

func (c *Conn) readQueued(p []byte) int {
	n, command := c.in.queue.pop(p)
	if n == 0 {
		c.unlocked(func() { c.config.OnCommand(c, command) })
	}
	return n
}

func (c *Conn) readDirect(p []byte) (int, error) {
	c.in.busy = true
	defer func() {
		c.in.busy = false
		if c.in.readers > 1 {
			c.changed.broadcast()
		}
	}()
	_, kept, err := c.receive(p)
	if kept > 0 {
		return kept, nil
	}
	return 0, err
}

// receive reads the stream once and handles what came. Data for a waiting Read
// is left in buffer[:kept]. Only a timeout is returned; other errors end the input.
func (c *Conn) receive(buffer []byte) (n, kept int, err error) {
	var urgent bool
	c.unlocked(func() {
		n, err = c.stream.Read(buffer)
		if n > 0 && c.config.TraceBytes != nil {
			c.config.TraceBytes(Received, buffer[:n])
		}
		urgent = n > 0 && c.config.Synch && c.socket != nil && urgentAhead(c.socket)
	})
	if urgent {
		c.in.queue.dropData()
	}
	kept = c.decode(buffer[:n], urgent)
	if err == nil || errors.Is(err, os.ErrDeadlineExceeded) && c.in.err == nil {
		return n, kept, err
	}
	c.endInput(err)
	return n, kept, nil
}

func (c *Conn) endInput(err error) {
	if c.in.err == nil {
		c.in.err = err
		c.in.idle.Stop()
		close(c.done)
		c.changed.broadcast()
	}
}

func (c *Conn) armIdle() {
	c.in.idleArmed, c.in.wasRead = true, false
	c.in.idle.Reset(idleDelay)
}

func (c *Conn) onIdle() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.idleArmed = false
	if c.in.wasRead && c.in.readers == 0 && c.in.err == nil {
		c.armIdle()
		return
	}
	c.startBackground()
}

func (c *Conn) wantsBackground() bool {
	return c.in.readers == 0 && c.in.err == nil && c.in.queue.size < maxQueued
}

func (c *Conn) startBackground() {
	if !c.in.busy && c.wantsBackground() {
		c.in.busy, c.in.inBackground = true, true
		go c.readInBackground()
	}
}

// readInBackground reads until the queue is full or Read is called. A Read
// that finds it waiting on the stream takes its next batch from the queue.
func (c *Conn) readInBackground() {
	c.mu.Lock()
	defer c.mu.Unlock()
	defer func() {
		// No caller is there to recover from a handler's panic.
		if cause := recover(); cause != nil {
			c.endInput(fmt.Errorf("panic while handling input: %v", cause))
		}
		c.in.busy, c.in.inBackground = false, false
		_ = c.stream.SetReadDeadline(c.in.deadline) // A broken stream fails the next read.
		c.changed.broadcast()
	}()
	_ = c.stream.SetReadDeadline(time.Time{})
	buffer := make([]byte, minBackgroundBuffer)
	for c.wantsBackground() {
		if c.congested() {
			_ = c.changed.wait(&c.mu, time.Time{})
			continue
		}
		n, _, err := c.receive(buffer)
		if err != nil {
			c.endInput(err) // The Conn did not set this deadline.
		}
		if n == len(buffer) && n < maxBackgroundBuffer {
			buffer = make([]byte, 4*n)
		}
	}
}

// DiscardInput drops the data that has arrived and is waiting for Read.
func (c *Conn) DiscardInput() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.queue.dropData()
	c.startBackground()
}
