package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/option/auth"
	"github.com/teltool/teltool/internal/option/comport"
	"github.com/teltool/teltool/internal/option/encrypt"
)

var errNotClient = errors.New("only the client's end of a session can do that")

// setUpOptions sets up the options that are not part of the engine: COM-PORT, ENCRYPT and
// AUTHENTICATION.
func (s *Session) setUpOptions(request transport.Request) {
	s.port = new(comport.Port)
	s.encrypt = encrypt.New(encrypt.Config{Policy: s.policy(), Debugf: s.trace.when(EncDebug), Changed: s.encryptionChanged})
	s.auth = auth.NewClient(auth.ClientConfig{
		Host:    request.Host,
		Options: s.options.Auth,
		Timeout: s.options.Timeout,
		Encrypt: s.encrypt,
		Willing: func() bool { return s.config.Interactive && s.On(AutoLogin) && !s.On(NoKerberos) },
		Account: func() string { return cmp.Or(s.User(), request.Username, s.localUser()) },
		Debugf:  s.trace.when(AuthDebug),
		Noticef: func(format string, args ...any) {
			if s.config.Interactive {
				s.trace.noticef(format, args...)
			}
		},
	})
}

// localUser returns the local account's name. It is empty in an interactive session, which
// sends a name only with autologin.
func (s *Settings) localUser() string {
	if s.config.Interactive {
		return ""
	}
	return transport.LocalUser()
}

// policy returns the ciphers that the settings allow, narrowed by encrypt.type.
func (s *Session) policy() encrypt.Policy {
	policy := s.cipherPolicy()
	if only := encrypt.TypeNamed(s.options.Encrypt.Type); only != 0 {
		for _, direction := range encrypt.Both() {
			for _, other := range slices.DeleteFunc(encrypt.Types(), func(t encrypt.Type) bool { return t == only }) {
				policy.Allow(direction, other, false)
			}
		}
	}
	return policy
}

func (s *Session) encryptionChanged(direction encrypt.Direction, t encrypt.Type) {
	if s.On(VerboseEncrypt) {
		s.trace.noticef("[ %s ]", t.Describe(direction))
	}
}

// client returns the open connection, if this is the client's end of TELNET.
func (s *Settings) client() (*Session, error) {
	session, err := s.telnet()
	if err == nil && session.isServer() {
		return nil, errNotClient
	}
	return session, err
}

// protect authenticates and encrypts, if the options or the toggles ask for it.
func (s *Session) protect(ctx context.Context) error {
	var directions []encrypt.Direction
	for direction, flag := range []Flag{encrypt.Input: AutoDecrypt, encrypt.Output: AutoEncrypt} {
		if s.options.Encrypt.Enabled || s.On(flag) || s.encryptionPending[direction].Load() {
			directions = append(directions, encrypt.Direction(direction))
		}
	}
	if len(directions) == 0 && !s.options.Auth.Enabled {
		return nil
	}
	defer s.requireEncryption(directions, false) // A failure closes the session.
	return s.secure(ctx, directions)
}

// secure authenticates, unless that is done, and then encrypts in the given directions.
func (s *Session) secure(ctx context.Context, directions []encrypt.Direction) error {
	limited, cancel := context.WithTimeout(ctx, s.options.Timeout)
	defer cancel()
	if len(directions) == 0 {
		return s.securityError(ctx, "cannot authenticate", s.authenticate(limited, nil))
	}
	if s.options.Auth.OneWay {
		return fault.Errorf(fault.Auth, "cannot encrypt: it needs mutual authentication; drop auth.one_way")
	}
	if err := s.authenticate(limited, directions); err != nil {
		return s.securityError(ctx, "cannot encrypt without Kerberos", err)
	}
	return s.securityError(ctx, "cannot encrypt", s.encrypt.Await(limited, s.conn))
}

func (s *Session) authenticate(ctx context.Context, directions []encrypt.Direction) error {
	switch {
	case s.conn == nil:
		return fmt.Errorf("the %v transport has no such option", s.options.Transport)
	case s.auth.Status().Principal != "":
		s.encrypt.Start(s.conn, directions...)
		return nil
	case s.On(NoKerberos):
		return errors.New(auth.TypeName + " is disabled")
	}
	var err error
	s.conn.Batch(func() {
		s.encrypt.Start(s.conn, directions...)
		err = s.auth.Require(ctx, s.conn)
	})
	if err != nil {
		return err
	}
	s.release()
	return s.auth.Await(ctx, s.conn)
}

// securityError returns the error, with its kind, for a failed step of authentication or
// encryption.
func (s *Session) securityError(ctx context.Context, step string, err error) error {
	switch kind := fault.KindOf(err); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case kind == fault.Timeout:
		return fault.Errorf(fault.Auth, "%s: the host gave no answer within %v", step, s.options.Timeout)
	case kind == fault.Trust:
		return fault.Errorf(kind, "%s: %w", step, err)
	case s.conn != nil && kind != fault.Auth && isClosed(s.conn.Done()):
		err = asClosedError(err)
	}
	return fault.Errorf(fault.Auth, "%s: %w", step, err)
}

func isClosed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}

// checkCanSend fails while encryption that was asked for is not running.
func (s *Session) checkCanSend() error {
	if s.encryptionPending[encrypt.Input].Load() || s.encryptionPending[encrypt.Output].Load() {
		return fault.Errorf(fault.Auth, `encryption was asked for and could not be started, so nothing is sent until "encrypt stop"`)
	}
	return nil
}

// Authenticated reports whether the peer knows who the user is without a login dialogue.
func (s *Session) Authenticated() bool {
	return s.options.Transport == endpoint.TransportSSH || s.auth != nil && s.auth.Status().Principal != ""
}
