package xmodem

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxFiles bounds one batch.
	maxFiles = 1000
	// crcRequests is how often a CRC is asked for, before the sender is taken for one that has only checksums.
	crcRequests = 4
	// maxPauseInBlock is the silence after which the rest of a block is taken for lost.
	maxPauseInBlock = time.Second
	unknownSize     = -1
)

var errDamaged = errors.New("damaged block")

// A File is a file that has been received.
type File struct {
	Name string // as the peer gave it, so it may be any path
	Data []byte
}

// ReceiveXMODEM returns a file of at most limit bytes, with the padding of its last block.
func (t Transfer) ReceiveXMODEM(ctx context.Context, limit int64) (data []byte, err error) {
	err = t.run(ctx, func(l *line) (err error) {
		if err = l.skipText(); err == nil {
			data, err = l.receiveData(unknownSize, limit)
		}
		return err
	})
	return data, err
}

// ReceiveYMODEM returns a batch of files, of at most limit bytes in all.
func (t Transfer) ReceiveYMODEM(ctx context.Context, limit int64) (files []File, err error) {
	err = t.run(ctx, func(l *line) error {
		if err := l.skipText(); err != nil {
			return err
		}
		for {
			name, size, err := l.receiveHeader()
			if err != nil || name == "" {
				return err
			}
			if len(files) == maxFiles {
				return fault.Errorf(fault.Limit, "the batch has more than %d files", maxFiles)
			}
			data, err := l.receiveData(size, limit)
			if err != nil {
				return fmt.Errorf("%q: %w", name, err)
			}
			files, limit = append(files, File{name, data}), limit-int64(len(data))
		}
	})
	return files, err
}

// skipText drops what arrives until there is a pause: the sender's greeting, or the rest of a damaged block.
func (l *line) skipText() error {
	for deadline := time.Now().Add(l.Timeout); time.Now().Before(deadline); {
		l.pending = nil
		if err := l.fill(1, quiet); isTimeout(err) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return fmt.Errorf("%w after %v while waiting for the sender to stop printing", expect.ErrTimeout, l.Timeout)
}

// receiveHeader returns no name at the end of the batch.
func (l *line) receiveHeader() (name string, size int64, err error) {
	for range maxAttempts {
		header, ended, err := l.receiveBlock(0, wantCRC)
		if err == nil {
			err = l.send(ack)
		}
		if err != nil || !ended { // An end is that of the file before, whose acknowledgement was lost.
			name, size = parseHeader(header)
			return name, size, err
		}
	}
	return "", 0, fault.Errorf(fault.Incomplete, "the sender ends a file that it has not begun")
}

// parseHeader reads a name, a NUL, and fields of which the first is the size. They may be left out.
func parseHeader(header []byte) (name string, size int64) {
	path, rest, _ := bytes.Cut(header, []byte{0})
	digits := rest[:len(rest)-len(bytes.TrimLeft(rest, "0123456789"))]
	if len(digits) == 0 {
		return string(path), unknownSize
	}
	size, _ = strconv.ParseInt(string(digits), 10, 64) // Too many digits give the largest size, which is over the limit.
	return string(path), size
}

func (l *line) receiveData(size, limit int64) (data []byte, err error) {
	for number, request := byte(1), byte(wantCRC); ; number, request = number+1, ack {
		if max(size, int64(len(data))) > limit {
			return nil, fault.Errorf(fault.Limit, "the data is over the limit of %d bytes", limit)
		}
		block, ended, err := l.receiveBlock(number, request)
		switch {
		case err != nil:
			return nil, stoppedAt(int64(len(data)), err)
		case ended && int64(len(data)) < size:
			return nil, fault.Errorf(fault.Incomplete, "the sender ended after %d of %d bytes", len(data), size)
		case ended:
			return data, l.send(ack)
		case int64(len(data)) == size:
			return nil, fault.Errorf(fault.Incomplete, "the sender went on after the %d bytes that it had announced", size)
		}
		if data = append(data, block...); size != unknownSize {
			data = data[:min(int64(len(data)), size)]
		}
		if err := l.report(int64(len(data)), max(size, 0)); err != nil {
			return nil, err
		}
	}
}

// receiveBlock sends request, and returns the block with the given number, or that the file has ended.
func (l *line) receiveBlock(number, request byte) (data []byte, ended bool, err error) {
	again, sawEnd, heardAt := byte(nak), false, time.Now()
	if request == wantCRC {
		l.crc, again = true, wantCRC
	}
	for attempts, unanswered := 0, 0; attempts < maxAttempts; {
		if err := l.send(request); err != nil {
			return nil, false, err
		}
		got, data, err := l.readBlock()
		if isTimeout(err) && time.Since(heardAt) < l.Timeout {
			if unanswered++; unanswered == crcRequests && !l.started && number == 1 {
				l.crc, again = false, nak
			}
			request = again
			continue
		}
		if isTimeout(err) {
			return nil, false, fmt.Errorf("%w after %v while waiting for a block from the sender", err, l.Timeout)
		}
		attempts, heardAt, l.started = attempts+1, time.Now(), true
		switch {
		case errors.Is(err, errDamaged):
			if request, sawEnd = nak, false; l.Damaged != nil {
				l.Damaged()
			}
			if err := l.skipText(); err != nil {
				return nil, false, err
			}
		case err != nil:
			return nil, false, err
		case data == nil && sawEnd:
			return nil, true, nil
		case data == nil: // Noise may look like the end, but only a sender repeats it.
			request, sawEnd = nak, true
		case got == number:
			return data, false, nil
		case got == number-1: // Our acknowledgement was lost.
			request = ack
		default:
			return nil, false, fault.Errorf(fault.Incomplete, "block %d came in place of block %d; is the sender using the same protocol?", got, number)
		}
	}
	return nil, false, fault.Errorf(fault.Incomplete, "one block arrived damaged %d times", maxAttempts)
}

// readBlock returns no data for the end of a file.
func (l *line) readBlock() (number byte, data []byte, err error) {
	for deadline := time.Now().Add(min(retryDelay, l.Timeout)); ; {
		switch start, err := l.next(deadline); {
		case err != nil:
			return 0, nil, err
		case start == soh:
			return l.readBody(SmallBlock)
		case start == stx:
			return l.readBody(LargeBlock)
		case start == eot && len(l.pending) == 0:
			return 0, nil, nil
		case l.started: // The first byte of a block was lost, and its data must not be taken for commands.
			return 0, nil, errDamaged
		}
	}
}

func (l *line) readBody(size int) (number byte, data []byte, err error) {
	length := 2 + size + len(l.trailer(nil))
	if err := l.fill(length, maxPauseInBlock); isTimeout(err) {
		return 0, nil, errDamaged
	} else if err != nil {
		return 0, nil, err
	}
	body := l.pending[:length]
	l.pending, number, data = l.pending[length:], body[0], body[2:2+size]
	if body[1] != ^number || !bytes.Equal(body[2+size:], l.trailer(data)) {
		return 0, nil, errDamaged
	}
	return number, data, nil
}
