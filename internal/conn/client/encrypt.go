package client

import (
	"context"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/option/encrypt"
)

// EncryptAction is an argument of the encrypt command.
type EncryptAction struct {
	Entry
	// TakesType tells that the next word names one of [Ciphers].
	TakesType bool

	directions []encrypt.Direction // if the name fixes them
	do         func(ctx context.Context, s *Settings, t encrypt.Type, directions []encrypt.Direction) error
}

// EncryptActions returns the table of encrypt's arguments.
func EncryptActions() []EncryptAction {
	input, output := []encrypt.Direction{encrypt.Input}, []encrypt.Direction{encrypt.Output}
	allow := func(on bool) func(*encrypt.Policy, encrypt.Direction, encrypt.Type) {
		return func(p *encrypt.Policy, direction encrypt.Direction, t encrypt.Type) { p.Allow(direction, t, on) }
	}
	return []EncryptAction{
		policyAction("disable", "Disable a type of encryption: TYPE [input|output]", allow(false)),
		policyAction("enable", "Enable a type of encryption: TYPE [input|output]", allow(true)),
		policyAction("type", "Prefer a type of encryption: TYPE [input|output]", (*encrypt.Policy).Prefer),
		{Entry: Entry{Name: "start", Help: "Start encryption: [input|output]"}, do: startEncryption},
		{Entry: Entry{Name: "stop", Help: "Stop encryption: [input|output]"}, do: stopEncryption},
		{Entry: Entry{Name: "input", Help: "Start encrypting the input stream"}, directions: input, do: startEncryption},
		{Entry: Entry{Name: "-input", Help: "Stop encrypting the input stream"}, directions: input, do: stopEncryption},
		{Entry: Entry{Name: "output", Help: "Start encrypting the output stream"}, directions: output, do: startEncryption},
		{Entry: Entry{Name: "-output", Help: "Stop encrypting the output stream"}, directions: output, do: stopEncryption},
		{Entry: Entry{Name: "status", Help: "Display current status of encryption"}, directions: encrypt.Both()},
	}
}

// Ciphers returns the types of encryption, the best first.
func Ciphers() (table []Entry) {
	for _, t := range encrypt.Types() {
		cipher, mode, _ := strings.Cut(t.String(), "_")
		help := strings.Replace(cipher, "DES3", "Triple DES", 1) + " in " + mode + " mode"
		table = append(table, Entry{Name: strings.ToLower(t.String()), Help: help})
	}
	return table
}

// EncryptStatus is what the encrypt command reports, for each encrypt.Direction.
type EncryptStatus struct {
	Running [2]encrypt.Type // zero for clear text
	Allowed [2][]encrypt.Type
}

func (e EncryptStatus) String() (text string) {
	for _, direction := range encrypt.Both() {
		text += fmt.Sprintf("%s; enabled types: %v\n", e.Running[direction].Describe(direction), e.Allowed[direction])
	}
	return text
}

// Encrypt is telnet(1)'s encrypt, as in Encrypt(ctx, "stop", "input"). It returns
// the state afterwards. After a start that failed, no data is sent until a stop.
func (s *Settings) Encrypt(ctx context.Context, name string, args ...string) (EncryptStatus, error) {
	action, err := Find(EncryptActions(), "encrypt command", name)
	if err != nil {
		return EncryptStatus{}, err
	}
	t, directions, err := action.read(args)
	if err == nil && action.do != nil {
		err = action.do(ctx, s, t, directions)
	}
	return s.Encryption(), err
}

// Encryption returns the state of the ENCRYPT option.
func (s *Settings) Encryption() (status EncryptStatus) {
	policy := s.cipherPolicy()
	if session := s.Session(); session != nil && session.encrypt != nil {
		policy = session.policy()
		status.Running = [2]encrypt.Type{session.encrypt.Running(encrypt.Input), session.encrypt.Running(encrypt.Output)}
	}
	status.Allowed = [2][]encrypt.Type{policy.Allowed(encrypt.Input), policy.Allowed(encrypt.Output)}
	return status
}

func (a EncryptAction) read(args []string) (t encrypt.Type, directions []encrypt.Direction, err error) {
	if a.TakesType {
		if len(args) == 0 {
			return 0, nil, fmt.Errorf("encrypt %s needs a type: one of %v", a.Name, encrypt.Types())
		}
		cipher, err := Find(Ciphers(), "type of encryption", args[0])
		if err != nil {
			return 0, nil, err
		}
		t, args = encrypt.TypeNamed(cipher.Name), args[1:]
	}
	switch {
	case len(args) > 1 || len(args) > 0 && a.directions != nil:
		return 0, nil, fmt.Errorf("too many arguments for encrypt %s", a.Name)
	case a.directions != nil:
		return t, a.directions, nil
	case len(args) == 0:
		return t, encrypt.Both(), nil
	}
	direction, err := Find([]Entry{{Name: "input"}, {Name: "output"}}, "direction", args[0])
	if direction.Name == "input" {
		return t, []encrypt.Direction{encrypt.Input}, err
	}
	return t, []encrypt.Direction{encrypt.Output}, err
}

func (s *Settings) cipherPolicy() encrypt.Policy {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ciphers
}

func policyAction(name, help string, change func(*encrypt.Policy, encrypt.Direction, encrypt.Type)) EncryptAction {
	do := func(_ context.Context, s *Settings, t encrypt.Type, directions []encrypt.Direction) error {
		s.mu.Lock()
		for _, direction := range directions {
			change(&s.ciphers, direction, t)
		}
		s.mu.Unlock()
		if session := s.Session(); session != nil && session.encrypt != nil {
			session.encrypt.SetPolicy(session.conn, session.policy())
		}
		return nil
	}
	return EncryptAction{Entry: Entry{Name: name, Help: help}, TakesType: true, do: do}
}

func startEncryption(ctx context.Context, s *Settings, _ encrypt.Type, directions []encrypt.Direction) error {
	session, err := s.client()
	if err != nil {
		return err
	}
	session.requireEncryption(directions, true)
	if !isClosed(session.started) { // Called from .telnetrc: Start begins the encryption.
		return nil
	}
	if err = session.secure(ctx, directions); err == nil {
		session.requireEncryption(directions, false)
	}
	return err
}

// requireEncryption sets whether these directions must be encrypted before more data is sent.
func (s *Session) requireEncryption(directions []encrypt.Direction, on bool) {
	for _, direction := range directions {
		s.encryptionPending[direction].Store(on)
	}
}

func stopEncryption(ctx context.Context, s *Settings, _ encrypt.Type, directions []encrypt.Direction) error {
	session, err := s.client()
	if err != nil {
		return err
	}
	session.requireEncryption(directions, false)
	session.encrypt.Stop(session.conn, directions...)
	return session.await(ctx, func() bool { return session.encrypt.Running(directions[0]) == 0 })
}

// startIfConnected makes the toggles autoencrypt and autodecrypt act on a session that has a key already.
func startIfConnected(direction encrypt.Direction) func(context.Context, *Settings, bool) error {
	return func(ctx context.Context, s *Settings, on bool) error {
		switch session := s.Session(); {
		case !on || session == nil || !isClosed(session.started):
		case session.auth != nil && session.Authenticated():
			return startEncryption(ctx, s, 0, []encrypt.Direction{direction})
		default:
			s.trace.noticef("[ This connection has no Kerberos key, so its %v stays clear text ]", direction)
		}
		return nil
	}
}
