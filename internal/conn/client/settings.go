package client

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/text/secret"
)

// Config is what settings start from. The zero value suits a script.
type Config struct {
	// Trace gets the traces while tracefile is "-", a whole line or more at a time.
	Trace io.Writer
	// Tracing starts with options, netdata and prettydump on.
	Tracing bool
	// Secrets are masked in traces.
	Secrets *secret.Set
	// Environ lists the user's variables as NAME=VALUE, for "environ export".
	Environ func() []string

	// Interactive is for a client that a person uses: it agrees to LINEMODE and LFLOW, obeys
	// SYNCH, exports DISPLAY and PRINTER, and waits for no answer.
	Interactive bool
	// Keys are the terminal's special characters, if they are not the usual ones.
	Keys *Keys
	// Speed is the terminal's, if it has one.
	Speed engine.Speed
}

// Settings are the toggles, variables and environment. They apply to the open connection,
// and are kept for the next one.
type Settings struct {
	config  Config
	current atomic.Pointer[Session]
	flags   atomic.Uint32
	trace   tracer

	mu          sync.Mutex
	keys        Keys
	ciphers     encrypt.Policy
	environment []Variable
	inherited   bool // the user's variables are in environment
}

// NewSettings returns settings with no connection.
func NewSettings(config Config) *Settings {
	s := &Settings{config: config}
	s.trace.settings = s
	s.keys = s.terminalKeys()
	s.Turn(AutoFlush, true)
	s.Turn(Options|NetData|PrettyDump, config.Tracing)
	if config.Interactive {
		s.exportDefaults()
	}
	return s
}

// Session returns the connection that is open, or nil.
func (s *Settings) Session() *Session { return s.current.Load() }

// telnet returns the open connection, if it is one that can negotiate.
func (s *Settings) telnet() (*Session, error) {
	session := s.Session()
	switch {
	case session == nil && s.config.Interactive:
		return nil, ErrNotConnected
	case session == nil:
		return nil, asClosedError(io.EOF)
	case session.conn == nil:
		return nil, ErrNotTelnet
	}
	return session, nil
}

// Flag is where a toggle is kept.
type Flag uint32

// The flags.
const (
	AutoFlush Flag = 1 << iota
	AutoLogin
	AutoSynch
	CRLF
	CRMod
	Debug
	LocalChars
	NetData
	Options
	PrettyDump
	SkipRC
	TermData
	AuthDebug
	AutoDecrypt
	AutoEncrypt
	EncDebug
	VerboseEncrypt
	NoKerberos // the type is disabled

	localCharsChosen // so it no longer follows the mode
	inBinary         // to be asked for on connecting
	outBinary
)

// On reports whether a flag is set.
func (s *Settings) On(flag Flag) bool { return Flag(s.flags.Load())&flag == flag }

// Turn sets or clears flags, with none of the effects of their toggles.
func (s *Settings) Turn(flags Flag, on bool) {
	if on {
		s.flags.Or(uint32(flags))
	} else {
		s.flags.And(^uint32(flags))
	}
}
