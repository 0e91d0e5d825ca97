//go:build linux || darwin || freebsd

package telnetd

import (
	"context"
	"errors"
	"fmt"
	"net"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/option/auth"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/option/kerberos"
	"github.com/teltool/teltool/server"
)

// acceptor returns what checks tickets, or nil if Kerberos is not to be offered.
func (a *Auth) acceptor() (*kerberos.Acceptor, error) {
	disabled := a.Mode == "off"
	for _, name := range a.Disabled {
		if err := auth.CheckType(name); err == nil {
			disabled = true
		} else if !errors.Is(err, auth.ErrUnsupported) { // Unsupported types are always off.
			return nil, fmt.Errorf("-X: %w", err)
		}
	}
	required := a.level() != auth.Anyone || a.Encrypt
	switch {
	case disabled && required:
		return nil, errors.New("clients are required to use " + auth.TypeName + ", but it is disabled")
	case disabled:
		return nil, nil
	}
	acceptor, err := kerberos.NewAcceptor(a.Keytab, a.Principal)
	if err != nil && (required || a.Keytab != "" || a.Principal != "") {
		return nil, fmt.Errorf("cannot offer Kerberos authentication: %w", err)
	}
	return acceptor, nil // Most hosts have no keytab.
}

func (a *Auth) level() auth.Level {
	switch a.Mode {
	case "user":
		return auth.Authorized
	case "valid", "other":
		return auth.Authenticated
	}
	return auth.Anyone
}

// guard returns the value of [server.Login.Guard].
func (c *Config) guard() (func(*server.Session) server.Guard, error) {
	acceptor, err := c.Auth.acceptor()
	if acceptor == nil {
		return nil, err
	}
	return func(s *server.Session) server.Guard {
		debugf := func(topic string) func(string, ...any) {
			return func(format string, args ...any) { c.trace(s, topic, fmt.Sprintf(format, args...)) }
		}
		cipher := encrypt.New(encrypt.Config{
			Server: true, Lenient: !c.Auth.Encrypt, Debugf: debugf("encr"),
			Changed: func(direction encrypt.Direction, t encrypt.Type) { s.Logger().Info(t.Describe(direction)) },
		})
		config := auth.ServerConfig{
			Acceptor: acceptor, Level: c.Auth.level(), Logger: s.Logger(), Debugf: debugf("auth"),
			Encrypt: cipher, MustEncrypt: c.Auth.Encrypt,
		}
		if address, ok := s.RemoteAddr().(*net.TCPAddr); ok {
			config.Address = address.IP
		}
		return &kerberosGuard{auth.NewServer(config), cipher}
	}, nil
}

type kerberosGuard struct {
	*auth.Server
	cipher *encrypt.Session
}

func (g *kerberosGuard) Handlers() []engine.Handler {
	return []engine.Handler{g.Handler(), g.cipher.Handler()}
}

func (g *kerberosGuard) Admit(ctx context.Context, conn *engine.Conn) (server.Identity, error) {
	outcome, err := g.Server.Admit(ctx, conn)
	identity := server.Identity{Principal: outcome.Principal, User: outcome.Account, Authorized: outcome.Authorized}
	if outcome.Cache != "" {
		identity.Env = []string{"KRB5CCNAME=FILE:" + outcome.Cache}
	}
	return identity, err
}
