// Package xmodem sends and receives files by XMODEM and YMODEM, as boot loaders
// and lrzsz speak them: blocks of 128 or 1,024 bytes, with a CRC or a checksum.
package xmodem

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

const (
	soh     = 0x01 // starts a small block
	stx     = 0x02 // starts a large block
	eot     = 0x04
	ack     = 0x06
	nak     = 0x15 // asks for a block again; at the start, asks for checksums
	can     = 0x18 // two of them cancel
	wantCRC = 'C'
	padding = 0x1a
)

// The sizes of a block's data.
const (
	SmallBlock = 128
	LargeBlock = 1024
)

const (
	// maxAttempts is how often one block is tried.
	maxAttempts = 10
	// quiet is the silence that shows that the peer has stopped printing.
	quiet = 100 * time.Millisecond
	// retryDelay is how long a receiver waits before it asks again.
	retryDelay = 3 * time.Second
)

// A Port carries bytes unchanged. An *expect.Session is one.
type Port interface {
	Send(ctx context.Context, data string) error
	Receive(ctx context.Context, timeout time.Duration, use func(data []byte)) error
	// Unread takes back what arrived after the transfer, such as a prompt.
	Unread(data []byte)
}

// A Transfer says how files travel.
type Transfer struct {
	Port    Port
	Timeout time.Duration // the longest wait for the peer
	// Progress, if set, is told how much of a file has gone. total is 0 if it is not known.
	Progress func(done, total int64) error
	// EndsByExit says that the port is the peer's own terminal, which closes when the peer is done.
	EndsByExit bool
	// Damaged, if set, is called when a block has arrived damaged, before it is asked for again.
	Damaged func()
}

var errCancelled = fault.Errorf(fault.Incomplete, "the peer cancelled the transfer")

// A line is a transfer in progress.
type line struct {
	Transfer
	ctx     context.Context
	pending []byte
	pause   time.Duration
	crc     bool // blocks end in a CRC, and not in a checksum
	started bool // the peer is known to be in a transfer
}

// run does one transfer. If that fails, it tells a peer that is still in it to stop.
func (t Transfer) run(ctx context.Context, transfer func(*line) error) error {
	l := &line{Transfer: t, ctx: ctx}
	err := transfer(l)
	if err != nil && l.started && !errors.Is(err, errCancelled) {
		l.ctx = context.WithoutCancel(ctx)
		_ = l.send(can, can, can, can, can) // err says what matters
	}
	t.Port.Unread(l.pending)
	return err
}

func (l *line) send(data ...byte) error { return l.Port.Send(l.ctx, string(data)) }

// fill waits until n bytes are pending, for as long as the pauses are shorter than within.
func (l *line) fill(n int, within time.Duration) error {
	for len(l.pending) < n {
		if err := l.Port.Receive(l.ctx, within, func(data []byte) { l.pending = append(l.pending, data...) }); err != nil {
			return err
		}
	}
	return nil
}

// next takes one byte. It fails if that is the first of two that cancel.
func (l *line) next(deadline time.Time) (byte, error) {
	within := time.Until(deadline)
	if within <= 0 {
		return 0, expect.ErrTimeout
	}
	if err := l.fill(1, within); err != nil {
		return 0, err
	}
	b := l.pending[0]
	if l.pending = l.pending[1:]; b == can && l.fill(1, retryDelay) == nil && l.pending[0] == can {
		return 0, errCancelled
	}
	return b, nil
}

func (l *line) report(done, total int64) error {
	if l.Progress == nil {
		return nil
	}
	return l.Progress(done, total)
}

// trailer returns the bytes that follow a block's data.
func (l *line) trailer(data []byte) []byte {
	if !l.crc {
		var sum byte
		for _, b := range data {
			sum += b
		}
		return []byte{sum}
	}
	var crc uint16 // CRC-16 with the polynomial 0x1021
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ 0x1021*(crc>>15)
		}
	}
	return []byte{byte(crc >> 8), byte(crc)}
}

func stoppedAt(done int64, err error) error {
	return fmt.Errorf("the transfer stopped after %d bytes: %w", done, err)
}

func isTimeout(err error) bool { return errors.Is(err, expect.ErrTimeout) }
