package client

import (
	"context"
	"sync"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/option/encrypt"
)

// Toggle is a setting that is either true or false. Its Help completes the
// sentences "Will …" and "Won't …".
type Toggle struct {
	Entry
	flag Flag

	// get, if not nil, replaces reading the flag. set, if not nil, runs after writing it.
	get func(s *Settings) bool
	set func(ctx context.Context, s *Settings, on bool) error
}

// Toggles returns the table of toggles.
func Toggles() []Toggle { return toggles() }

var toggles = sync.OnceValue(func() []Toggle {
	return []Toggle{
		{Entry: Entry{Name: "authdebug", Help: "print authentication debugging information"}, flag: AuthDebug},
		{Entry: Entry{Name: "autodecrypt", Help: "automatically decrypt input"}, flag: AutoDecrypt, set: startIfConnected(encrypt.Input)},
		{Entry: Entry{Name: "autoencrypt", Help: "automatically encrypt output"}, flag: AutoEncrypt, set: startIfConnected(encrypt.Output)},
		{Entry: Entry{Name: "autoflush", Help: "flush output when sending interrupt characters"}, flag: AutoFlush},
		{Entry: Entry{Name: "autologin", Help: "send login name and/or authentication information"}, flag: AutoLogin, set: setAutoLogin},
		{Entry: Entry{Name: "autosynch", Help: "send interrupt characters in urgent mode"}, flag: AutoSynch},
		binaryToggle("binary", "send and receive binary data", inBinary|outBinary, engine.Remote, engine.Local),
		binaryToggle("inbinary", "receive binary data", inBinary, engine.Remote),
		binaryToggle("outbinary", "send binary data", outBinary, engine.Local),
		{Entry: Entry{Name: "crlf", Help: "send carriage returns as telnet <CR><LF>"}, flag: CRLF},
		{Entry: Entry{Name: "crmod", Help: "map carriage return on output"}, flag: CRMod},
		{Entry: Entry{Name: "debug", Help: "turn on socket level debugging"}, flag: Debug, set: setDebug},
		{Entry: Entry{Name: "encdebug", Help: "print encryption debugging information"}, flag: EncDebug},
		{Entry: Entry{Name: "localchars", Help: "recognize certain control characters"}, get: localChars, set: setLocalChars},
		{Entry: Entry{Name: "netdata", Help: "print hexadecimal representation of network traffic"}, flag: NetData},
		{Entry: Entry{Name: "options", Help: "show option processing"}, flag: Options},
		{Entry: Entry{Name: "prettydump", Help: `print user readable output for "netdata"`}, flag: PrettyDump},
		{Entry: Entry{Name: "skiprc", Help: "skip reading of ~/.telnetrc file"}, flag: SkipRC},
		{Entry: Entry{Name: "termdata", Help: "print hexadecimal representation of terminal traffic"}, flag: TermData},
		{Entry: Entry{Name: "verbose_encrypt", Help: "print verbose encryption output"}, flag: VerboseEncrypt},
	}
})

// Get returns the toggle's value.
func (t Toggle) Get(s *Settings) bool {
	if t.get != nil {
		return t.get(s)
	}
	return s.On(t.flag)
}

// Set gives the toggle a value, which the peer may refuse.
func (t Toggle) Set(ctx context.Context, s *Settings, on bool) error {
	s.Turn(t.flag, on)
	if t.set != nil {
		return t.set(ctx, s, on)
	}
	return nil
}

// Toggle flips a toggle or, if to is not nil, sets it. It returns the new value.
func (s *Settings) Toggle(ctx context.Context, name string, to *bool) (bool, error) {
	toggle, err := Find(Toggles(), "toggle", name)
	if err != nil {
		return false, err
	}
	on := !toggle.Get(s)
	if to != nil {
		on = *to
	}
	err = toggle.Set(ctx, s, on)
	return toggle.Get(s), err
}

// binaryToggle negotiates BINARY on an open connection. Without one, it sets a flag for
// the next connection.
func binaryToggle(name, help string, wanted Flag, sides ...engine.Side) Toggle {
	all := func(holds func(engine.Side, engine.Option) bool) bool {
		return holds(sides[0], engine.Binary) && holds(sides[len(sides)-1], engine.Binary)
	}
	return Toggle{
		Entry: Entry{Name: name, Help: help},
		flag:  wanted,
		get: func(s *Settings) bool {
			if session := s.Session(); session != nil {
				return all(session.inForce)
			}
			return s.On(wanted)
		},
		set: func(ctx context.Context, s *Settings, on bool) error {
			session, err := s.telnet()
			if err != nil {
				return unlessNotConnected(err)
			}
			session.conn.Batch(func() {
				for _, side := range sides {
					session.request(side, engine.Binary, on)
				}
			})
			return session.await(ctx, func() bool { return all(session.answered) })
		},
	}
}

func unlessNotConnected(err error) error {
	if err == ErrNotConnected { //nolint:errorlint // it is never wrapped
		return nil
	}
	return err
}

func localChars(s *Settings) bool {
	if session := s.Session(); session != nil {
		return session.Input().Signals
	}
	return s.On(LocalChars)
}

func setLocalChars(_ context.Context, s *Settings, on bool) error {
	s.Turn(LocalChars, on)
	s.Turn(localCharsChosen, true)
	return nil
}

func setDebug(_ context.Context, s *Settings, on bool) error {
	if session := s.Session(); session != nil {
		session.debugSocket(on)
	}
	return nil
}
