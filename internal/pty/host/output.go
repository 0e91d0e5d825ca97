//go:build linux || darwin || freebsd

package host

import (
	"errors"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

const (
	outputBuffer = 128 << 10 // a burst ends once it is half full

	// After a read of more than largeRead bytes, read again at once: a pty returns little at a
	// time, and each network write is expensive.
	largeRead = 256

	// maxDrain limits the output read after the program has ended. It is more than a pty
	// holds, so anything beyond it comes from a background process.
	maxDrain = 256 << 10
)

// Buffers are borrowed for each burst, so that an idle terminal holds none.
var outputBuffers = sync.Pool{New: func() any { return new([outputBuffer]byte) }}

// Packet is some output, and what the program did to the terminal after it.
type Packet struct {
	Output  []byte // valid only during the call that it is given to
	Changed bool   // the modes may have changed
	Flushed bool   // output was discarded, as by an interrupt
}

// Pump passes each packet to deliver. It returns when deliver fails, the terminal is hung
// up, or the program has ended and all its output is delivered.
func (p *Pty) Pump(deliver func(Packet) error) error {
	var next burst
	read, draining := next.read, false
	for drained := 0; drained < maxDrain; {
		if draining {
			if p.onMaster(func(fd int) { read(uintptr(fd)) }); next.buffer == nil {
				return nil
			}
			drained += len(next.Output) + 1
		} else if err := p.raw.Read(read); err != nil {
			draining = errors.Is(err, os.ErrDeadlineExceeded)
			if !draining {
				return nil
			}
			continue
		}
		err := deliver(next.Packet)
		outputBuffers.Put(next.buffer)
		if err != nil || next.err != nil {
			return err
		}
		next = burst{}
	}
	return nil
}

// drain makes Pump return once nothing is left to read.
func (p *Pty) drain() { _ = p.master.SetReadDeadline(time.Now()) }

// burst is the output that can be read from the master without waiting.
type burst struct {
	Packet
	buffer *[outputBuffer]byte
	err    error // the slave is gone
}

// read reports whether there was anything.
func (b *burst) read(fd uintptr) bool {
	buffer := outputBuffers.Get().(*[outputBuffer]byte)
	last := 0 // the index of the last byte of output, which starts at 1
	for more := true; more && last < outputBuffer-1; {
		// Each read starts with a status byte, which overwrites the last byte of output.
		kept := buffer[last]
		n, err := unix.Read(int(fd), buffer[last:])
		status := buffer[last]
		buffer[last] = kept
		switch {
		case errors.Is(err, unix.EINTR):
			continue
		case errors.Is(err, unix.EAGAIN):
			if last == 0 {
				outputBuffers.Put(buffer)
				return false
			}
		case n <= 0:
			b.err = io.EOF
		case status != unix.TIOCPKT_DATA:
			b.Changed, b.Flushed = true, status&unix.TIOCPKT_FLUSHWRITE != 0
		default:
			last += n - 1
		}
		// A line's CR is kept together with its LF.
		more = !b.Changed && (n > largeRead && last < outputBuffer/2 || n > 1 && buffer[last] == '\r')
	}
	b.buffer, b.Output = buffer, buffer[1:last+1]
	return true
}
