package transport

import (
	"cmp"
	"crypto/ed25519"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

const systemKnownHosts = "/etc/ssh/ssh_known_hosts"

// knownHosts checks the keys of SSH servers.
type knownHosts struct {
	path      string // the user's file
	acceptNew bool
	lookUp    ssh.HostKeyCallback
}

func loadKnownHosts(options endpoint.SSH) (*knownHosts, error) {
	path := expandHome(cmp.Or(options.KnownHosts, "~/.ssh/known_hosts"))
	files := []string{path}
	if options.KnownHosts == "" {
		files = append(files, systemKnownHosts)
	}
	files = slices.DeleteFunc(files, func(file string) bool {
		_, err := os.Stat(file)
		return errors.Is(err, fs.ErrNotExist)
	})
	lookUp, err := knownhosts.New(files...)
	if err != nil {
		return nil, &fault.Error{Kind: fault.Trust, Err: err}
	}
	return &knownHosts{path: path, acceptNew: options.AcceptNew, lookUp: lookUp}, nil
}

// preferred moves to the front the algorithms of the keys that are known for
// address. A host has several keys, and any other would look like a change.
func (k *knownHosts) preferred(address string, algorithms []string) []string {
	// Package knownhosts lists a host's keys only in the error for a wrong key.
	unknownKey, _ := ssh.NewPublicKey(make(ed25519.PublicKey, ed25519.PublicKeySize))
	mismatch, ok := errors.AsType[*knownhosts.KeyError](k.lookUp(address, unresolvedAddress(address), unknownKey))
	if !ok {
		return algorithms
	}
	var known, others []string
	for _, algorithm := range algorithms {
		keyType := strings.TrimSuffix(algorithm, "-cert-v01@openssh.com")
		if strings.HasPrefix(keyType, "rsa-sha2-") {
			keyType = ssh.KeyAlgoRSA
		}
		if slices.ContainsFunc(mismatch.Want, func(want knownhosts.KnownKey) bool { return want.Key.Type() == keyType }) {
			known = append(known, algorithm)
		} else {
			others = append(others, algorithm)
		}
	}
	return append(known, others...)
}

func (k *knownHosts) check(address string, _ net.Addr, key ssh.PublicKey) error {
	err := k.lookUp(address, unresolvedAddress(address), key)
	if certificate, ok := key.(*ssh.Certificate); ok && err != nil {
		key = certificate.Key // No known authority signed it, but the key itself may be known.
		err = k.lookUp(address, unresolvedAddress(address), key)
	}
	if err == nil {
		return nil
	}
	shown := key.Type() + " " + ssh.FingerprintSHA256(key)
	mismatch, ok := errors.AsType[*knownhosts.KeyError](err)
	switch {
	case !ok:
		return fault.Errorf(fault.Trust, "host key %s: %w", shown, err)
	case len(mismatch.Want) > 0:
		old := mismatch.Want[0]
		return fault.Errorf(fault.Trust, "the host key has changed: it is now %s, which is not the one at %s:%d; "+
			"someone may be in between. If the host was reinstalled, remove that line", shown, old.Filename, old.Line)
	case !k.acceptNew:
		return fault.Errorf(fault.Trust, "the host key %s is not in %s; check it, then connect once with ssh(1) or with ssh.accept_new", shown, k.path)
	}
	if err := k.record(address, key); err != nil {
		return fault.Errorf(fault.Trust, "record the host key: %w", err)
	}
	return nil
}

func (k *knownHosts) record(address string, key ssh.PublicKey) error {
	if err := os.MkdirAll(filepath.Dir(k.path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(k.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	line := knownhosts.Line([]string{address}, key) + "\n"
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		var last [1]byte
		if _, err := file.ReadAt(last[:], info.Size()-1); err == nil && last[0] != '\n' {
			line = "\n" + line
		}
	}
	_, err = file.WriteString(line) // One write, so that the lines of a fleet do not mix.
	return errors.Join(err, file.Close())
}
