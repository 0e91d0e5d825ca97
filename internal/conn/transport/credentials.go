package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/user"
	"strings"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// ErrPasswordRefused marks the failure of a login in which the device itself, and no hop,
// refused a password.
var ErrPasswordRefused = errors.New("the password was refused")

// account is who logs in to an SSH server.
type account struct {
	user, password string
	passwordHint   string   // how the user can give the password
	keyFiles       []string // from ssh_config
	isDevice       bool
	codes          Codes // nil for none
}

// Codes answers a device that asks for a one-time code.
type Codes interface {
	// AskedBy reports whether a question is for one.
	AskedBy(question string) bool
	Next(ctx context.Context) (string, error)
}

// credentials are what one SSH login may offer.
type credentials struct {
	account
	ask   func(question string, echo bool) (string, error)
	keys  []ssh.Signer
	agent io.Closer

	keysOffered, passwordSent, codeSent bool
}

func newCredentials(ctx context.Context, who account, options endpoint.SSH, ask func(string, bool) (string, error)) (*credentials, error) {
	if who.user == "" {
		if who.user = LocalUser(); who.user == "" {
			return nil, fault.Errorf(fault.Auth, "no user name was given, and the local one cannot be found")
		}
	}
	c := &credentials{account: who, ask: ask}
	return c, c.findKeys(ctx, options)
}

// LocalUser returns the name of the local account, or "" if it cannot be found.
func LocalUser() string {
	local, err := user.Current()
	if err != nil {
		return ""
	}
	return local.Username[strings.LastIndex(local.Username, `\`)+1:] // Windows puts a domain first.
}

func (c *credentials) close() {
	if c.agent != nil {
		_ = c.agent.Close()
	}
}

// methods lists the ways to log in, in the order of ssh(1).
func (c *credentials) methods(ctx context.Context, address string) []ssh.AuthMethod {
	var methods []ssh.AuthMethod
	if len(c.keys) > 0 {
		methods = append(methods, ssh.PublicKeysCallback(func() ([]ssh.Signer, error) {
			c.keysOffered = true
			return c.keys, nil
		}))
	}
	password := func() (string, error) { return c.passwordOnce(address) }
	answerQuestions := func(_, _ string, questions []string, echo []bool) (answers []string, err error) {
		answers = make([]string, len(questions))
		for i, question := range questions {
			if answers[i], err = c.answer(ctx, address, question, echo[i]); err != nil {
				return nil, err
			}
		}
		return answers, nil
	}
	if c.hasPassword() || c.codes != nil {
		methods = append(methods, ssh.KeyboardInteractive(answerQuestions))
	}
	if c.hasPassword() {
		methods = append(methods, ssh.PasswordCallback(password))
	}
	return methods
}

func (c *credentials) hasPassword() bool { return c.password != "" || c.ask != nil }

// answer gives the password only to a hidden question that asks for it.
func (c *credentials) answer(ctx context.Context, address, question string, echo bool) (string, error) {
	lower := strings.ToLower(question)
	switch {
	case c.codes != nil && c.codes.AskedBy(question):
		if c.codeSent {
			return "", c.refusal()
		}
		c.codeSent = true
		return c.codes.Next(ctx)
	case !echo && strings.Contains(lower, "password") && !strings.Contains(lower, "new password") && !c.passwordSent && c.hasPassword():
		return c.passwordOnce(address)
	case c.ask != nil:
		quoted := fmt.Sprintf("%.256q", question) // Escape control characters in the host's text.
		return c.ask("("+address+") "+quoted[1:len(quoted)-1], echo)
	case c.passwordSent && strings.TrimSpace(lower) == "password:":
		return "", c.refusal()
	}
	return "", fault.Errorf(fault.Auth, "the host asked %.256q, which nobody answered", question)
}

func (c *credentials) passwordOnce(address string) (string, error) {
	if c.passwordSent {
		return "", c.refusal()
	}
	c.passwordSent = true
	if c.password == "" {
		return c.ask("Password for "+c.user+"@"+address+": ", false)
	}
	return c.password, nil
}

func (c *credentials) refusal() error {
	switch {
	case c.codeSent:
		return fault.Errorf(fault.Auth, "the login of %s was refused after the one-time code", c.user)
	case c.passwordSent && c.isDevice:
		return &fault.Error{Kind: fault.Auth, Err: &rewordedError{"the password of " + c.user + " was refused", ErrPasswordRefused}}
	case c.passwordSent:
		return fault.Errorf(fault.Auth, "the password of %s was refused", c.user)
	case c.password != "":
		return fault.Errorf(fault.Auth, "the host takes no password, and accepted no key of %s; give one with ssh.key or the agent", c.user)
	}
	return fault.Errorf(fault.Auth, "the host accepted no key of %s; give one with ssh.key or the agent, or give %s", c.user, c.passwordHint)
}
