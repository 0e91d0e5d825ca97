package transport

import (
	"errors"
	"fmt"
	"net"
	"slices"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/fault"
)

// check is the verdict on a server's key. As with ssh(1), a certificate that
// cannot be trusted leaves the key in it to be judged by itself.
func (k *knownHosts) check(_ string, _ net.Addr, presented ssh.PublicKey) error {
	key := presented
	certificate, certified := presented.(*ssh.Certificate)
	if certified {
		key = certificate.Key
	}
	shown := key.Type() + " " + ssh.FingerprintSHA256(key)
	for _, revoked := range k.revoked {
		if revoked.is(key) || revoked.is(presented) {
			return fault.Errorf(fault.Trust, "the host key %s is revoked at %s", shown, revoked.place)
		}
		if certified && revoked.is(certificate.SignatureKey) {
			return fault.Errorf(fault.Trust, "the authority that certified the host key %s is revoked at %s", shown, revoked.place)
		}
	}
	if isShortRSA(key) && !k.options.Legacy {
		return errShortRSA
	}
	if !certified {
		return k.checkPlain(key, shown)
	}
	err := k.checkCertificate(certificate)
	if err == nil {
		return nil
	}
	return k.checkPlain(key, fmt.Sprintf("%s (%.256v)", shown, err))
}

func (k *knownHosts) checkCertificate(certificate *ssh.Certificate) error {
	signed := func(known knownKey) bool { return known.authority && known.is(certificate.SignatureKey) }
	switch {
	case !slices.ContainsFunc(slices.Concat(k.listed, k.portless), signed):
		return errors.New("its certificate is from an unknown authority")
	case certificate.CertType != ssh.HostCert:
		return errors.New("its certificate is a user's")
	case !k.options.Legacy && (certificate.Signature.Format == ssh.KeyAlgoRSA || isShortRSA(certificate.SignatureKey)):
		return errors.New("its certificate has a weak signature, which needs ssh.legacy")
	}
	at := slices.IndexFunc(certificate.ValidPrincipals, func(pattern string) bool { return matchesWildcard(pattern, k.host) })
	if at < 0 {
		return fmt.Errorf("its certificate is for %q", certificate.ValidPrincipals)
	}
	return new(ssh.CertChecker).CheckCert(certificate.ValidPrincipals[at], certificate)
}

func (k *knownHosts) checkPlain(key ssh.PublicKey, shown string) error {
	same := func(known knownKey) bool { return !known.authority && known.is(key) }
	other := slices.IndexFunc(k.listed, func(known knownKey) bool { return !known.authority })
	switch {
	case slices.ContainsFunc(k.listed, same), other < 0 && slices.ContainsFunc(k.portless, same):
		return nil
	case other >= 0 && k.listed[other].keyType == dsaKeyType:
		return fault.Errorf(fault.Trust, "the host is known by a DSA key at %s, which teltool cannot check; it also has %s. "+
			"If that is right, remove the line", k.listed[other].place, shown)
	case other >= 0:
		return fault.Errorf(fault.Trust, "the host key has changed: it is now %s, which is not the one at %s; "+
			"someone may be in between. If the host was reinstalled, remove that line", shown, k.listed[other].place)
	case !k.options.AcceptNew:
		return fault.Errorf(fault.Trust, "the host key %s is not in %s; check it, then connect once with ssh(1) or with ssh.accept_new", shown, k.path)
	}
	if err := k.record(key); err != nil {
		return fault.Errorf(fault.Trust, "record the host key: %w", err)
	}
	return nil
}
