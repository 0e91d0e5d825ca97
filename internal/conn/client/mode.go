package client

import (
	"context"
	"errors"

	"github.com/teltool/teltool/engine"
)

var (
	errNeedLinemode  = errors.New("need to have LINEMODE option enabled first")
	errServerImports = errors.New("only a client can ask for its peer's special characters")
)

// Mode is an argument of the mode command.
type Mode struct {
	Entry
	enter func(s *Session, ctx context.Context) (agreed bool, err error)
}

// Modes returns the table of modes.
func Modes() []Mode {
	table := []Mode{
		{Entry{Name: "character", Help: "disable LINEMODE, or else go character at a time"}, (*Session).characterMode},
		{Entry{Name: "line", Help: "enable LINEMODE, or else go line by line"}, (*Session).lineMode},
	}
	for _, job := range []struct {
		name, help string
		bit        engine.Mode
	}{
		{"isig", "signal trapping", engine.ModeTrapSig},
		{"edit", "character editing", engine.ModeEdit},
		{"softtabs", "tab expansion", engine.ModeSoftTab},
		{"litecho", "literal character echo", engine.ModeLitEcho},
	} {
		table = append(table,
			Mode{Entry{Name: job.name, Alias: "+" + job.name, Help: "enable " + job.help}, modeChange(job.bit, job.bit)},
			Mode{Entry{Name: "-" + job.name, Help: "disable " + job.help}, modeChange(job.bit, 0)})
	}
	return table
}

// Mode asks the peer for a mode, and reports whether it agreed. A peer that
// does not answer has not.
func (s *Settings) Mode(ctx context.Context, name string) (agreed bool, err error) {
	mode, err := Find(Modes(), "mode", name)
	if err != nil {
		return false, err
	}
	session, err := s.telnet()
	if err != nil {
		return false, err
	}
	return mode.enter(session, ctx)
}

func (s *Session) linemode() bool {
	client, _ := s.sides()
	return s.agreed.has(client, engine.Linemode)
}

func (s *Settings) inLinemode() (*Session, error) {
	session, err := s.telnet()
	if err == nil && !session.linemode() {
		return nil, errNeedLinemode
	}
	return session, err
}

func (s *Session) characterMode(ctx context.Context) (bool, error) {
	client, server := s.sides()
	s.conn.Batch(func() {
		s.request(client, engine.Linemode, false)
		s.request(server, engine.SGA, true)
		s.request(server, engine.Echo, true)
	})
	err := s.await(ctx, func() bool {
		return s.answered(client, engine.Linemode) && s.answered(server, engine.SGA) && s.answered(server, engine.Echo)
	})
	return !s.linemode() && s.agreed.has(server, engine.SGA), err
}

// lineMode asks for both kinds of line mode at once, as telnet(1) does: LINEMODE, and the
// older kind in which SGA is off.
func (s *Session) lineMode(ctx context.Context) (bool, error) {
	client, server := s.sides()
	hadSGA := s.agreed.has(server, engine.SGA) || s.conn.Pending(server, engine.SGA)
	s.conn.Batch(func() {
		if !s.linemode() {
			s.request(server, engine.SGA, false)
		}
		s.request(client, engine.Linemode, true)
		s.request(server, engine.Echo, false)
	})
	err := s.await(ctx, func() bool {
		return s.answered(client, engine.Linemode) && s.answered(server, engine.Echo) && (s.linemode() || s.answered(server, engine.SGA))
	})
	if err == nil && s.isServer() && s.linemode() {
		const cooked = engine.ModeEdit | engine.ModeTrapSig
		return modeChange(cooked, cooked)(s, ctx)
	}
	return s.linemode() || hadSGA && s.answered(server, engine.SGA) && !s.agreed.has(server, engine.SGA), err
}

// modeChange gives some bits of LINEMODE's mode a value.
func modeChange(bits, value engine.Mode) func(*Session, context.Context) (bool, error) {
	return func(s *Session, ctx context.Context) (agreed bool, err error) {
		if !s.linemode() {
			if s.atKeyboard.Load() {
				return false, errNeedLinemode
			}
			return false, nil
		}
		err = s.waitForAnswer(ctx, func(ctx context.Context) (err error) {
			agreed, err = s.conn.NegotiateMode(ctx, s.conn.Mode()&^bits|value)
			return err
		})
		return agreed, err
	}
}
