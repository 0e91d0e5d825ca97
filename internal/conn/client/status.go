package client

import "github.com/teltool/teltool/engine"

// Status describes a session.
type Status struct {
	Peer string // HOST:PORT, or empty for a stream that has no address
	Mode string // "character" or "line"

	// Terminal is the terminal that the client describes to the server.
	Terminal engine.Terminal

	// Local and Remote are the options that this end and the peer perform.
	Local, Remote []engine.Option
}

// Status returns the state of the session. In a handler the first call waits
// briefly for the client to describe its terminal.
func (s *Session) Status() Status {
	status := Status{Mode: "character"}
	if s.socket != nil && s.socket.RemoteAddr() != nil {
		status.Peer = s.socket.RemoteAddr().String()
	}
	switch {
	case s.conn == nil:
		status.Terminal = s.describeTerminal()
	case s.isServer():
		status.Terminal = s.terminal()
	default:
		status.Terminal = s.conn.Terminal()
	}
	if input := s.Input(); input.Edit || input.Linemode {
		status.Mode = "line"
	}
	for code := 0; s.conn != nil && code <= 255; code++ {
		if s.conn.Enabled(engine.Local, engine.Option(code)) {
			status.Local = append(status.Local, engine.Option(code))
		}
		if s.conn.Enabled(engine.Remote, engine.Option(code)) {
			status.Remote = append(status.Remote, engine.Option(code))
		}
	}
	return status
}
