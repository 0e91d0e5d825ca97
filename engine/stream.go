package engine

import (
	"bytes"
	"io"
	"net"
	"sync"
	"time"
)

// stream is a byte stream whose calls can be interrupted.
type stream interface {
	io.ReadWriteCloser
	SetReadDeadline(time.Time) error
	SetWriteDeadline(time.Time) error
}

func withDeadlines(rw io.ReadWriteCloser) stream {
	// An SSH channel has the methods, but they fail.
	if s, ok := rw.(stream); ok && s.SetReadDeadline(time.Time{}) == nil {
		return s
	}
	return &timedStream{inner: rw}
}

// timedStream gives deadlines to a stream that has none, by leaving each call
// to a goroutine that may outlast it. One Read and one Write may run at a time.
type timedStream struct {
	inner io.ReadWriteCloser

	mu          sync.Mutex
	changed     signal
	closed      bool
	read, write call
	buffer      []byte
	unread      []byte
}

// call is the state of one direction of a timedStream.
type call struct {
	deadline time.Time
	running  bool
	err      error
}

func (s *timedStream) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.unread) == 0 && !s.read.running && s.read.err == nil {
		if len(s.buffer) < len(p) {
			s.buffer = make([]byte, len(p))
		}
		s.read.running = true
		go s.fill(s.buffer)
	}
	if err := s.finish(&s.read); err != nil {
		return 0, err
	}
	if len(s.unread) == 0 {
		return 0, s.read.err
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *timedStream) fill(buffer []byte) {
	n, err := s.inner.Read(buffer)
	s.update(func() { s.unread, s.read.err, s.read.running = buffer[:n], err, false })
}

// Write counts p as written once it is under way, since it cannot be recalled.
func (s *timedStream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.finish(&s.write); err != nil {
		return 0, err
	}
	if s.write.err != nil {
		return 0, s.write.err
	}
	s.write.running = true
	go s.drain(bytes.Clone(p))
	if err := s.finish(&s.write); err != nil {
		return len(p), err
	}
	if s.write.err != nil {
		return 0, s.write.err
	}
	return len(p), nil
}

func (s *timedStream) drain(p []byte) {
	_, err := s.inner.Write(p)
	s.update(func() { s.write.err, s.write.running = err, false })
}

func (s *timedStream) finish(c *call) error {
	for c.running {
		if s.closed {
			return net.ErrClosed
		}
		if err := s.changed.wait(&s.mu, c.deadline); err != nil {
			return err
		}
	}
	return nil
}

func (s *timedStream) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	s.changed.broadcast()
}

func (s *timedStream) SetReadDeadline(t time.Time) error {
	s.update(func() { s.read.deadline = t })
	return nil
}

func (s *timedStream) SetWriteDeadline(t time.Time) error {
	s.update(func() { s.write.deadline = t })
	return nil
}

func (s *timedStream) Close() error {
	s.update(func() { s.closed = true })
	return s.inner.Close()
}
