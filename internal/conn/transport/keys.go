package transport

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
)

// findKeys chooses the keys to offer: ssh.key alone, or else those of ssh_config, the agent's and the usual files.
func (c *credentials) findKeys(ctx context.Context, options endpoint.SSH) (err error) {
	passphrase := cmp.Or(options.Passphrase, os.Getenv("TELTOOL_SSH_PASSPHRASE"))
	if options.Key == "none" {
		return nil
	} else if options.Key != "" {
		if c.keys, err = loadKey(expandHome(options.Key), passphrase, c.ask); err != nil {
			return fault.Errorf(fault.Auth, "SSH key %s: %w", options.Key, err)
		}
		return nil
	}
	held := c.agentKeys(ctx)
	for _, path := range c.keyFiles {
		if at := indexOfKey(held, loadPublicKey(path+".pub")); at >= 0 { // The file may be locked, or on a token.
			c.addKeys(held[at])
		}
		c.addKeyFile(path, passphrase)
	}
	c.addKeys(held...)
	for _, name := range []string{"id_ed25519", "id_ecdsa", "id_rsa"} {
		c.addKeyFile(expandHome("~/.ssh/"+name), passphrase)
	}
	return nil
}

// addKeyFile skips a file that is missing or locked.
func (c *credentials) addKeyFile(path, passphrase string) {
	keys, _ := loadKey(path, passphrase, nil)
	c.addKeys(keys...)
}

// addKeys adds each key once, since each one that is offered spends an attempt.
func (c *credentials) addKeys(keys ...ssh.Signer) {
	for _, key := range keys {
		if indexOfKey(c.keys, key.PublicKey()) < 0 {
			c.keys = append(c.keys, key)
		}
	}
}

func indexOfKey(keys []ssh.Signer, public ssh.PublicKey) int {
	return slices.IndexFunc(keys, func(key ssh.Signer) bool {
		return public != nil && bytes.Equal(key.PublicKey().Marshal(), public.Marshal())
	})
}

// agentKeys ignores an agent that does not answer, as ssh(1) does.
func (c *credentials) agentKeys(ctx context.Context) []ssh.Signer {
	conn, err := dialAgent(ctx, os.Getenv("SSH_AUTH_SOCK"))
	if err != nil {
		return nil
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	c.agent = conn
	keys, _ := agent.NewClient(conn).Signers()
	return keys
}

// loadPublicKey returns nil for a file that is missing or holds none.
func loadPublicKey(path string) ssh.PublicKey {
	text, _ := os.ReadFile(path)
	public, _, _, _, _ := ssh.ParseAuthorizedKey(text)
	return public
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
	if certificate, ok := loadPublicKey(path + "-cert.pub").(*ssh.Certificate); ok {
		if certified, err := ssh.NewCertSigner(certificate, key); err == nil {
			return []ssh.Signer{certified, key}, nil
		}
	}
	return []ssh.Signer{key}, nil
}

func expandHome(path string) string { return files.ExpandHome(path, os.Getenv) }
