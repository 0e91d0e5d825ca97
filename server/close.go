package server

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/printable"
)

// lingerTimeout is how long a client gets to hang up once it has all our output.
const lingerTimeout = time.Second

// Close ends the session and interrupts its reads and writes. It returns at
// once, but what has been written still reaches the client.
func (s *Session) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return net.ErrClosed
	}
	s.closed = true
	s.cancel()
	go s.finish()
	return nil
}

// sendCloseReason tells the client why its session ends, if it is still there.
func (s *Session) sendCloseReason(reason error) {
	s.opening.Do(func() { s.open(engine.Config{}) })
	fmt.Fprintf(s, "\r\ntelnetd: %s\r\n", printable.Line(reason.Error()))
}

func (s *Session) isClosed() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.closed
}

// abort drops the connection, even if output is still unsent.
func (s *Session) abort() {
	s.cancel()
	_ = s.transport().Close() // It may be closed already.
}

// transport returns the connection under TLS, whose own Close can block.
func (s *Session) transport() net.Conn {
	if secure, ok := s.netConn.(interface{ NetConn() net.Conn }); ok {
		return secure.NetConn()
	}
	return s.netConn
}

// finish closes gracefully. Closing a socket with input unread would reset it,
// and a reset destroys the output that has not arrived yet.
func (s *Session) finish() {
	defer close(s.finished)
	s.opening.Do(func() { s.open(engine.Config{}) })
	defer s.conn.Close()

	// Errors from here on mean that the client has gone, so they are ignored.
	_ = s.conn.SetReadDeadline(time.Now())
	_ = s.conn.SetWriteDeadline(time.Now())
	s.reading.Lock()
	s.writing.Lock()
	s.reading.Unlock() // Calls in progress have ended, and new ones see s.closed.
	s.writing.Unlock()

	limit := time.Now().Add(s.writeTimeout)
	_ = s.conn.SetWriteDeadline(limit)
	half, ok := s.netConn.(interface{ CloseWrite() error })
	if s.conn.Flush() != nil || !ok || half.CloseWrite() != nil {
		return
	}
	for {
		_ = s.conn.SetReadDeadline(time.Now().Add(lingerTimeout))
		_, err := io.Copy(io.Discard, s.conn)
		if !errors.Is(err, os.ErrDeadlineExceeded) || !hasUnsent(s.transport()) || time.Now().After(limit) {
			return
		}
	}
}
