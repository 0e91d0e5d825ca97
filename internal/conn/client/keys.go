package client

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/teltool/teltool/engine"
)

// Key is a byte that has a special meaning when typed, or Off.
type Key int16

// Off is the key of a function that has none.
const Off Key = -1

// Is reports whether typed is this key.
func (k Key) Is(typed byte) bool { return k == Key(typed) }

// String returns the key in the form that [ParseKey] accepts.
func (k Key) String() string {
	switch {
	case k == Off:
		return "off"
	case k < ' ' || k == 0x7f:
		return "^" + string(rune(k^0x40))
	case k > 0x7f:
		return fmt.Sprintf(`\%03o`, int(k))
	}
	return string(rune(k))
}

// ParseKey reads a single byte, "^X", "^?", an octal "\377" or "off".
func ParseKey(text string) (Key, error) {
	switch {
	case text == "" || text == "off" || text == "^-":
		return Off, nil
	case len(text) == 1:
		return Key(text[0]), nil
	case len(text) == 2 && text[0] == '^':
		if control := Key(strings.ToUpper(text)[1]) ^ 0x40; control < ' ' || control == 0x7f {
			return control, nil
		}
	case text[0] == '\\':
		if code, err := strconv.ParseUint(text[1:], 8, 8); err == nil {
			return Key(code), nil
		}
	}
	return Off, fmt.Errorf(`%.32q is not a key; give one character, ^X, an octal \ooo or off`, text)
}

// The functions that are the client's own, and no part of LINEMODE.
const (
	FuncEscape = engine.FuncForward2 + 1 + iota
	FuncRlogin
	FuncEcho
)

// Keys holds the key of each function.
type Keys [FuncEcho + 1]Key

// Escape returns the key that begins an escape.
func (k Keys) Escape() Key {
	if k[FuncRlogin] != Off {
		return k[FuncRlogin]
	}
	return k[FuncEscape]
}

// UsualKeys returns a terminal's default keys.
func UsualKeys() Keys {
	const control = 0x1f
	return Keys{
		0: Off, engine.FuncSynch: Off, engine.FuncBreak: Off, engine.FuncAreYouThere: 'T' & control, engine.FuncEndOfRecord: Off,
		engine.FuncInterrupt: 'C' & control, engine.FuncAbortOutput: 'O' & control, engine.FuncAbort: '\\' & control,
		engine.FuncEOF: 'D' & control, engine.FuncSuspend: 'Z' & control, engine.FuncEraseChar: 0x7f,
		engine.FuncEraseLine: 'U' & control, engine.FuncEraseWord: 'W' & control, engine.FuncReprint: 'R' & control,
		engine.FuncLiteralNext: 'V' & control, engine.FuncXON: 'Q' & control, engine.FuncXOFF: 'S' & control,
		engine.FuncForward1: Off, engine.FuncForward2: Off,
		FuncEscape: ']' & control, FuncRlogin: Off, FuncEcho: 'E' & control,
	}
}

func (s *Settings) terminalKeys() Keys {
	if s.config.Keys != nil {
		return *s.config.Keys
	}
	return UsualKeys()
}

// Keys returns the current keys. In LINEMODE the peer can change them.
func (s *Settings) Keys() Keys {
	s.mu.Lock()
	keys := s.keys
	s.mu.Unlock()
	if session := s.Session(); session != nil && session.linemode() {
		for function, char := range session.conn.SpecialChars() {
			keys[function] = Off
			if char.Level == engine.LevelVariable || char.Level == engine.LevelCantChange {
				keys[function] = Key(char.Value)
			}
		}
	}
	return keys
}

// SetKey gives a function a key, and in LINEMODE tells the peer.
func (s *Settings) SetKey(function engine.Function, key Key) error {
	s.mu.Lock()
	s.keys[function] = key
	s.mu.Unlock()
	session := s.Session()
	if session == nil || session.conn == nil || function >= FuncEscape {
		return nil
	}
	chars := session.conn.SpecialChars()
	chars[function] = specialChar(function, key)
	return asClosedError(session.conn.SetSpecialChars(chars))
}

// AdoptKeys takes a terminal's keys for the functions that still have their usual ones.
func (s *Settings) AdoptKeys(terminal Keys) {
	usual, present := UsualKeys(), s.Keys()
	for function := range FuncEscape {
		if present[function] == usual[function] && terminal[function] != usual[function] {
			_ = s.SetKey(function, terminal[function]) // The next read reports a closed connection.
		}
	}
}

func (s *Settings) ownKeys() (chars engine.SpecialChars) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for function := engine.FuncSynch; function < FuncEscape; function++ {
		chars[function] = specialChar(function, s.keys[function])
	}
	return chars
}

func specialChar(function engine.Function, key Key) engine.SpecialChar {
	if key == Off {
		return engine.SpecialChar{}
	}
	ends := function == engine.FuncInterrupt || function == engine.FuncAbort
	return engine.SpecialChar{Level: engine.LevelVariable, Value: byte(key), FlushIn: ends || function == engine.FuncSuspend, FlushOut: ends}
}

// SLCState is an argument of the slc command.
type SLCState struct {
	Entry
	apply func(s *Session) error
}

// SLCStates returns the table of slc's arguments.
func SLCStates() []SLCState {
	return []SLCState{
		{Entry{Name: "check", Help: "take the special characters that the remote side has now"}, func(s *Session) error { return s.importKeys(false) }},
		{Entry{Name: "export", Help: "use the local terminal's special characters"}, (*Session).exportKeys},
		{Entry{Name: "import", Help: "use the remote side's default special characters"}, func(s *Session) error { return s.importKeys(true) }},
	}
}

// SLC chooses whose special characters LINEMODE uses.
func (s *Settings) SLC(name string) error {
	state, err := Find(SLCStates(), "slc state", name)
	if err != nil {
		return err
	}
	session, err := s.inLinemode()
	if err != nil {
		return err
	}
	return state.apply(session)
}

func (s *Session) importKeys(defaults bool) error {
	if s.isServer() {
		return errServerImports
	}
	return asClosedError(s.conn.ImportSpecialChars(defaults))
}

func (s *Session) exportKeys() error {
	terminal := s.terminalKeys()
	s.mu.Lock()
	before := s.keys
	copy(s.keys[:FuncEscape], terminal[:])
	changed := before != s.keys
	s.mu.Unlock()
	if changed {
		_ = s.conn.SetSpecialChars(s.ownKeys()) // If this fails, so does the export.
	}
	return asClosedError(s.conn.ExportSpecialChars())
}
