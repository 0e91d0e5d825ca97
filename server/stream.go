package server

import (
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/teltool/teltool/engine"
)

// writeChunk is how much a client must read within the write timeout.
const writeChunk = 64 << 10

// Read returns what the client typed. Every kind of Enter (CR LF, CR NUL, CR or
// LF) arrives as one "\n".
func (s *Session) Read(p []byte) (int, error) {
	conn := s.Conn()
	s.reading.Lock()
	defer s.reading.Unlock()
	for !s.isClosed() {
		n, err := conn.Read(p)
		if err != nil && s.isClosed() {
			break
		}
		if n = len(s.enter.Fold(p[:n], '\n')); n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
	return 0, net.ErrClosed
}

// Write sends p as it is, so lines should end in "\r\n". If the client reads
// nothing for the server's WriteTimeout, it is disconnected.
func (s *Session) Write(p []byte) (n int, err error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	for n < len(p) && err == nil {
		var written int
		written, err = s.writeSome(p[n:min(n+writeChunk, len(p))])
		n += written
	}
	return n, err
}

func (s *Session) writeSome(p []byte) (int, error) {
	stall := time.Now().Add(s.writeTimeout)
	if err := s.setWriteDeadline(&s.stallDeadline, stall); err != nil {
		return 0, err
	}
	n, err := s.conn.Write(p)
	switch {
	case err == nil:
	case s.isClosed():
		err = net.ErrClosed
	case errors.Is(err, os.ErrDeadlineExceeded) && !time.Now().Before(stall):
		err = fmt.Errorf("%w, for %v", engine.ErrBacklog, s.writeTimeout)
		s.logger.Warn("dropped a client", "reason", err)
		s.abort()
	}
	_ = s.setWriteDeadline(&s.stallDeadline, time.Time{}) // A closed session needs none.
	return n, err
}

// SetDeadline sets both the read and the write deadline.
func (s *Session) SetDeadline(t time.Time) error {
	return errors.Join(s.SetReadDeadline(t), s.SetWriteDeadline(t))
}

// SetReadDeadline makes Read, even one that is already waiting, fail with
// [os.ErrDeadlineExceeded] at t. The session stays usable.
func (s *Session) SetReadDeadline(t time.Time) error {
	conn := s.Conn()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return net.ErrClosed
	}
	return conn.SetReadDeadline(t)
}

// SetWriteDeadline is like SetReadDeadline, for Write.
func (s *Session) SetWriteDeadline(t time.Time) error {
	return s.setWriteDeadline(&s.writeDeadline, t)
}

// setWriteDeadline changes one of the two deadlines, and applies the earlier.
func (s *Session) setWriteDeadline(which *time.Time, t time.Time) error {
	conn := s.Conn()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return net.ErrClosed
	}
	*which = t
	earlier := s.writeDeadline
	if earlier.IsZero() || !s.stallDeadline.IsZero() && s.stallDeadline.Before(earlier) {
		earlier = s.stallDeadline
	}
	return conn.SetWriteDeadline(earlier)
}
