package xmodem

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxShownText is how much of what a peer printed instead of answering goes into an error.
	maxShownText = 200

	minPause, maxPause = time.Millisecond, 16 * time.Millisecond // before a block
)

var errRejected = fault.Errorf(fault.Incomplete, "the receiver rejected one block %d times", maxAttempts)

// A Source is a file to send.
type Source struct {
	Name string
	Size int64
	io.Reader
}

// SendXMODEM sends a file in blocks of the given size, the last of them padded with 0x1A.
func (t Transfer) SendXMODEM(ctx context.Context, file Source, blockSize int) error {
	return t.run(ctx, func(l *line) error {
		if err := l.sendData(file, blockSize); err != nil {
			return err
		}
		return l.deliverLast([]byte{eot}, l.Timeout)
	})
}

// SendYMODEM sends files with their names and sizes.
func (t Transfer) SendYMODEM(ctx context.Context, files ...Source) error {
	return t.run(ctx, func(l *line) error {
		for _, file := range files {
			if err := l.sendHeader(file); err != nil {
				return err
			}
			if err := l.sendData(file, LargeBlock); err != nil {
				return err
			}
			if err := l.deliver([]byte{eot}); err != nil {
				return stoppedAt(file.Size, err)
			}
		}
		return l.endBatch()
	})
}

func (l *line) sendHeader(file Source) error {
	header := fmt.Appendf(nil, "%s\x00%d\x00", file.Name, file.Size)
	if len(header) > LargeBlock {
		return fault.Errorf(fault.Limit, "the name %q is too long for YMODEM", file.Name)
	}
	if err := l.awaitStart(); err != nil {
		return err
	}
	return l.deliver(l.block(0, header, 0))
}

// endBatch sends the empty header. Every file has been acknowledged by now, so silence is no failure.
func (l *line) endBatch() error {
	if err := l.awaitStart(); err != nil {
		return err
	}
	if err := l.deliverLast(l.block(0, nil, 0), min(l.Timeout, 2*retryDelay)); errors.Is(err, errRejected) {
		return fmt.Errorf("every file arrived, but at the end of the batch %w", err)
	}
	return l.ctx.Err()
}

// deliverLast is deliver for what makes the receiver exit. lrzsz then flushes its
// terminal, often with the acknowledgement in it, so the prompt that follows counts too.
func (l *line) deliverLast(block []byte, within time.Duration) error {
	for attempt := range maxAttempts {
		if err := l.sendBlock(block, attempt > 0); err != nil {
			return err
		}
		err := l.fill(1, within)
		if err == nil && l.pending[0] == ack {
			l.pending = l.pending[1:]
			return nil
		}
		switch {
		case l.EndsByExit && errors.Is(err, expect.ErrClosed):
			return nil
		case err != nil:
			return fmt.Errorf("%w while waiting for the receiver to acknowledge the end", err)
		case l.pending[0] == can:
			return errCancelled
		case l.fill(2, quiet) == nil && l.pending[0] != nak:
			return nil
		}
		l.pending = nil // One byte alone is a request, perhaps a damaged one.
	}
	return errRejected
}

func (l *line) sendData(file Source, blockSize int) error {
	if err := l.awaitStart(); err != nil {
		return err
	}
	buffer := make([]byte, LargeBlock)
	for done, number := int64(0), byte(1); done < file.Size; number++ {
		if !l.crc || file.Size-done < LargeBlock { // A receiver with no CRC is too old for large blocks.
			blockSize = SmallBlock
		}
		data := buffer[:min(int64(blockSize), file.Size-done)]
		if _, err := io.ReadFull(file, data); err != nil {
			return fmt.Errorf("reading %s: %w", file.Name, err)
		}
		if err := l.deliver(l.block(number, data, padding)); err != nil {
			return stoppedAt(done, err)
		}
		done += int64(len(data))
		if err := l.report(done, file.Size); err != nil {
			return err
		}
	}
	return nil
}

func (l *line) block(number byte, data []byte, filler byte) []byte {
	start, size := byte(soh), SmallBlock
	if len(data) > SmallBlock {
		start, size = stx, LargeBlock
	}
	data = slices.Concat(data, bytes.Repeat([]byte{filler}, size-len(data)))
	return slices.Concat([]byte{start, number, ^number}, data, l.trailer(data))
}

func (l *line) awaitStart() error {
	answer, err := l.awaitAnswer("the receiver to ask for data", nak, wantCRC)
	if err == nil {
		l.crc, l.started = answer == wantCRC, true
	}
	return err
}

// sendBlock pauses first. lrzsz empties its terminal just after it answers, and on a fast
// link that would take the next block too. Each repeat makes the pause longer.
func (l *line) sendBlock(block []byte, repeated bool) error {
	if l.pause = max(l.pause, minPause); repeated {
		l.pause = min(2*l.pause, maxPause)
	}
	time.Sleep(l.pause)
	return l.send(block...)
}

// deliver sends a block until it is acknowledged. Only the receiver decides to
// repeat one: an acknowledgement has no number, so a late one would pass for the next.
func (l *line) deliver(block []byte) error {
	for attempt := range maxAttempts {
		if err := l.sendBlock(block, attempt > 0); err != nil {
			return err
		}
		// U-Boot asks for a block again with C.
		if answer, err := l.awaitAnswer("the receiver to acknowledge a block", ack, nak, wantCRC); err != nil || answer == ack {
			return err
		}
	}
	return errRejected
}

// awaitAnswer skips all but the wanted bytes. A request for data counts only if silence
// follows it: a C may be a letter of a message, and blocks sent to a prompt would be run.
func (l *line) awaitAnswer(awaited string, wanted ...byte) (byte, error) {
	var skipped []byte
	for deadline := time.Now().Add(l.Timeout); ; {
		b, err := l.next(deadline)
		if isTimeout(err) {
			return 0, fmt.Errorf("%w after %v while waiting for %s; last received %q", err, l.Timeout, awaited, skipped)
		}
		if err != nil || slices.Contains(wanted, b) && (b == ack || isTimeout(l.fill(1, quiet))) {
			return b, err
		}
		skipped = append(skipped[max(0, len(skipped)+1-maxShownText):], b)
	}
}
