package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/user"
	"path/filepath"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// account is who logs in to an SSH server.
type account struct {
	user, password string
	passwordHint   string // how the user can give the password
}

// credentials are what one SSH login may offer.
type credentials struct {
	account
	ask          func(question string, echo bool) (string, error)
	keys         []ssh.Signer
	agent        net.Conn
	passwordSent bool
}

func newCredentials(ctx context.Context, who account, options endpoint.SSH, ask func(string, bool) (string, error)) (*credentials, error) {
	if who.user == "" {
		local, err := user.Current()
		if err != nil {
			return nil, fault.Errorf(fault.Auth, "no user name was given, and %w", err)
		}
		who.user = local.Username[strings.LastIndex(local.Username, `\`)+1:] // Windows puts a domain first.
	}
	c := &credentials{account: who, ask: ask}
	passphrase := cmp.Or(options.Passphrase, os.Getenv("TELTOOL_SSH_PASSPHRASE"))
	switch options.Key {
	case "none":
	case "":
		c.addAgentKeys(ctx)
		for _, name := range []string{"id_ed25519", "id_ecdsa", "id_rsa"} {
			if key, err := loadKey(expandHome("~/.ssh/"+name), passphrase, nil); err == nil {
				c.keys = append(c.keys, key...)
			}
		}
	default:
		var err error
		if c.keys, err = loadKey(expandHome(options.Key), passphrase, ask); err != nil {
			return nil, fault.Errorf(fault.Auth, "SSH key %s: %w", options.Key, err)
		}
	}
	return c, nil
}

// addAgentKeys ignores an agent that does not answer, as ssh(1) does.
func (c *credentials) addAgentKeys(ctx context.Context) {
	socket := os.Getenv("SSH_AUTH_SOCK")
	if socket == "" {
		return
	}
	conn, err := new(net.Dialer).DialContext(ctx, "unix", socket)
	if err != nil {
		return
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	c.agent = conn
	c.keys, _ = agent.NewClient(conn).Signers()
}

func (c *credentials) close() {
	if c.agent != nil {
		_ = c.agent.Close()
	}
}

// loadKey returns a private key. If PATH-cert.pub exists, the certificate comes first.
func loadKey(path, passphrase string, ask func(string, bool) (string, error)) ([]ssh.Signer, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	key, err := ssh.ParsePrivateKey(text)
	if _, locked := errors.AsType[*ssh.PassphraseMissingError](err); locked {
		if passphrase == "" && ask != nil {
			if passphrase, err = ask("Pass phrase for "+path+": ", false); err != nil {
				return nil, err
			}
		}
		if passphrase == "" {
			return nil, errors.New("it has a pass phrase; use the agent, ssh.passphrase or TELTOOL_SSH_PASSPHRASE")
		}
		key, err = ssh.ParsePrivateKeyWithPassphrase(text, []byte(passphrase))
	}
	if err != nil {
		return nil, err
	}
	text, _ = os.ReadFile(path + "-cert.pub") // Most keys have none.
	public, _, _, _, _ := ssh.ParseAuthorizedKey(text)
	if certificate, ok := public.(*ssh.Certificate); ok {
		if certified, err := ssh.NewCertSigner(certificate, key); err == nil {
			return []ssh.Signer{certified, key}, nil
		}
	}
	return []ssh.Signer{key}, nil
}

func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

// methods lists the ways to log in, in the order of ssh(1).
func (c *credentials) methods(address string) []ssh.AuthMethod {
	var methods []ssh.AuthMethod
	if len(c.keys) > 0 {
		methods = append(methods, ssh.PublicKeys(c.keys...))
	}
	if c.password == "" && c.ask == nil {
		return methods
	}
	password := func() (string, error) { return c.passwordOnce(address) }
	answerQuestions := func(_, _ string, questions []string, echo []bool) (answers []string, err error) {
		answers = make([]string, len(questions))
		for i, question := range questions {
			if answers[i], err = c.answer(address, question, echo[i]); err != nil {
				return nil, err
			}
		}
		return answers, nil
	}
	return append(methods, ssh.KeyboardInteractive(answerQuestions), ssh.PasswordCallback(password))
}

// answer gives the password only to a hidden question that asks for it.
func (c *credentials) answer(address, question string, echo bool) (string, error) {
	lower := strings.ToLower(question)
	switch {
	case !echo && strings.Contains(lower, "password") && !strings.Contains(lower, "new password") && !c.passwordSent:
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
	case c.passwordSent:
		return fault.Errorf(fault.Auth, "the password of %s was refused", c.user)
	case c.password != "":
		return fault.Errorf(fault.Auth, "the host takes no password, and accepted no key of %s; give one with ssh.key or the agent", c.user)
	}
	return fault.Errorf(fault.Auth, "the host accepted no key of %s; give one with ssh.key or the agent, or give %s", c.user, c.passwordHint)
}
