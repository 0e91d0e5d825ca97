// Package deadline gives read and write deadlines to a stream that has none.
package deadline

import (
	"bytes"
	"cmp"
	"io"
	"net"
	"os"
	"sync"
	"time"
)

// Conn is a stream with the deadlines of a net.Conn.
type Conn interface {
	io.ReadWriteCloser
	SetReadDeadline(time.Time) error
	SetWriteDeadline(time.Time) error
}

// Wrap returns rw itself if its deadlines work. Otherwise each read and write runs in a
// goroutine. After a timeout that goroutine keeps running, and the next call waits for it.
func Wrap(rw io.ReadWriteCloser) Conn {
	if conn, ok := rw.(Conn); ok && conn.SetReadDeadline(time.Time{}) == nil {
		return conn
	}
	closed := make(chan struct{})
	return &wrapped{
		rw:      rw,
		reading: direction{changed: make(chan struct{}, 1), closed: closed},
		writing: direction{changed: make(chan struct{}, 1), closed: closed},
		close:   sync.OnceValue(func() error { close(closed); return rw.Close() }),
	}
}

type wrapped struct {
	rw               io.ReadWriteCloser
	reading, writing direction
	close            func() error

	buffer  []byte
	unread  []byte
	readErr error
}

func (w *wrapped) Read(p []byte) (int, error) {
	w.reading.callMu.Lock()
	defer w.reading.callMu.Unlock()
	if len(w.unread) == 0 && w.readErr == nil {
		if w.reading.pending == nil {
			if len(w.buffer) < len(p) {
				w.buffer = make([]byte, len(p))
			}
			w.reading.start(w.rw.Read, w.buffer)
		}
		done, err := w.reading.await()
		if err != nil {
			return 0, err
		}
		w.unread, w.readErr = w.buffer[:done.n], done.err
	}
	n := copy(p, w.unread)
	if w.unread = w.unread[n:]; n > 0 {
		return n, nil
	}
	return 0, w.readErr
}

// Write counts p as written once the write has started, even after a timeout, since it
// cannot be cancelled.
func (w *wrapped) Write(p []byte) (int, error) {
	w.writing.callMu.Lock()
	defer w.writing.callMu.Unlock()
	if w.writing.pending != nil {
		if done, err := w.writing.await(); err != nil || done.err != nil {
			return 0, cmp.Or(err, done.err)
		}
	}
	w.writing.start(w.rw.Write, bytes.Clone(p))
	done, err := w.writing.await()
	if err != nil {
		return len(p), err
	}
	return done.n, done.err
}

func (w *wrapped) Close() error { return w.close() }

func (w *wrapped) SetReadDeadline(t time.Time) error { return w.reading.setDeadline(t) }

func (w *wrapped) SetWriteDeadline(t time.Time) error { return w.writing.setDeadline(t) }

type result struct {
	n   int
	err error
}

type direction struct {
	callMu  sync.Mutex // held for a whole call
	pending chan result
	closed  <-chan struct{}

	mu       sync.Mutex
	deadline time.Time
	changed  chan struct{}
}

func (d *direction) start(transfer func([]byte) (int, error), p []byte) {
	pending := make(chan result, 1)
	d.pending = pending
	go func() {
		n, err := transfer(p)
		pending <- result{n, err}
	}()
}

func (d *direction) await() (result, error) {
	for {
		var expired <-chan time.Time
		d.mu.Lock()
		if !d.deadline.IsZero() {
			expired = time.After(time.Until(d.deadline))
		}
		d.mu.Unlock()
		select {
		case done := <-d.pending:
			d.pending = nil
			return done, nil
		case <-expired:
			return result{}, os.ErrDeadlineExceeded
		case <-d.closed:
			return result{}, net.ErrClosed
		case <-d.changed:
		}
	}
}

func (d *direction) setDeadline(t time.Time) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.deadline = t
	select {
	case d.changed <- struct{}{}:
	default:
	}
	return nil
}
