package server

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"
)

var (
	errFull        = errors.New("too many connections")
	errFullForAddr = errors.New("too many connections from this address")
)

// admit makes a session of conn, or refuses it.
func (srv *Server) admit(conn net.Conn) (*Session, error) {
	s := newSession(conn, srv.logger(), cmp.Or(srv.WriteTimeout, defaultWriteTimeout))
	err := srv.register(s)
	if err == nil {
		return s, nil
	}
	defer s.abort()
	if errors.Is(err, ErrServerClosed) {
		return nil, err
	}
	s.logger.Warn("refused a client", "reason", err)
	// A TLS client gets no message: that would need a handshake, which is expensive.
	if _, secure := conn.(handshaker); !secure {
		_ = conn.SetWriteDeadline(time.Now().Add(lingerTimeout))
		fmt.Fprintf(conn, "Refused: %v.\r\n", err)
	}
	return nil, err
}

func (srv *Server) register(s *Session) error {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	maxConns, origin := cmp.Or(srv.MaxConns, defaultMaxConns), originOf(s.RemoteAddr())
	switch {
	case srv.closed:
		return ErrServerClosed
	case len(srv.sessions) >= maxConns:
		return errFull
	case srv.perOrigin[origin] >= cmp.Or(srv.MaxConnsPerAddr, maxConns):
		return errFullForAddr
	case srv.sessions == nil:
		srv.sessions, srv.perOrigin = map[*Session]struct{}{}, map[netip.Prefix]int{}
	}
	srv.sessions[s] = struct{}{}
	srv.perOrigin[origin]++
	srv.running.Add(1)
	return nil
}

func (srv *Server) release(s *Session) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	origin := originOf(s.RemoteAddr())
	if srv.perOrigin[origin]--; srv.perOrigin[origin] == 0 {
		delete(srv.perOrigin, origin)
	}
	delete(srv.sessions, s)
	srv.running.Done()
}

// originOf returns the addresses that count as one client: an IPv6 host may
// use any in its /64. Addresses that are not IP all count as one.
func originOf(addr net.Addr) netip.Prefix {
	tcp, ok := addr.(*net.TCPAddr)
	if !ok {
		return netip.Prefix{}
	}
	ip := tcp.AddrPort().Addr().Unmap()
	return netip.PrefixFrom(ip, min(ip.BitLen(), 64)).Masked()
}
