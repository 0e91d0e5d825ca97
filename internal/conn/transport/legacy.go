package transport

import (
	"crypto"
	"crypto/rsa"
	"crypto/tls"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/fault"
)

// minRSABits is the size of the shortest RSA key that ssh(1) and Go accept.
const minRSABits = 1024

var errShortRSA = fault.Errorf(fault.Connect, "the host's RSA key has fewer than 1024 bits; ssh.legacy allows that")

func algorithms(legacy bool) ssh.Algorithms {
	offered := ssh.SupportedAlgorithms()
	if !legacy {
		return offered
	}
	allowShortRSA()
	weak := ssh.InsecureAlgorithms()
	offered.KeyExchanges = append(offered.KeyExchanges, weak.KeyExchanges...)
	offered.Ciphers = append(offered.Ciphers, weak.Ciphers...)
	offered.HostKeys = append(offered.HostKeys, weak.HostKeys...)
	// Package ssh would agree to an encrypt-then-MAC with a CBC cipher, and then garble every packet.
	var plain, encryptFirst []string
	for _, mac := range slices.Concat(offered.MACs, weak.MACs) {
		if strings.Contains(mac, "-etm@") {
			encryptFirst = append(encryptFirst, mac)
		} else {
			plain = append(plain, mac)
		}
	}
	offered.MACs = slices.Concat(plain, encryptFirst)
	return offered
}

// allowShortRSA lets Go verify the 512-bit and 768-bit keys of old routers. The only switch
// holds for the whole process, so isShortRSA and refuseShortRSA guard the other connections.
var allowShortRSA = sync.OnceFunc(func() {
	_ = os.Setenv("GODEBUG", strings.TrimPrefix(os.Getenv("GODEBUG")+",rsa1024min=0", ",")) // The name is valid.
})

func isShortRSA(key ssh.PublicKey) bool {
	wrapped, ok := key.(ssh.CryptoPublicKey)
	return ok && hasShortModulus(wrapped.CryptoPublicKey())
}

func hasShortModulus(key crypto.PublicKey) bool {
	public, ok := key.(*rsa.PublicKey)
	return ok && public.N.BitLen() < minRSABits
}

func refuseShortRSA(state tls.ConnectionState) error {
	for _, certificate := range slices.Concat(state.VerifiedChains...) {
		if hasShortModulus(certificate.PublicKey) {
			return fault.Errorf(fault.Trust, "a certificate has an RSA key of fewer than %d bits", minRSABits)
		}
	}
	return nil
}

// explainAlgorithms returns the error for a host that is too old for the options or for us, or else nil.
func explainAlgorithms(err error, legacy bool) error {
	mismatch, ok := errors.AsType[*ssh.AlgorithmNegotiationError](err)
	switch text := err.Error(); {
	case strings.Contains(text, "keys are insecure"):
		return errShortRSA
	case strings.Contains(text, "gex p is out of range"):
		return fault.Errorf(fault.Connect, "%w; teltool needs a group of 2048 to 8192 bits, even with ssh.legacy", errors.Unwrap(err))
	case !ok:
		return nil
	}
	weak := ssh.InsecureAlgorithms()
	isWeak := func(name string) bool {
		return slices.Contains(slices.Concat(weak.KeyExchanges, weak.Ciphers, weak.MACs, weak.HostKeys), name)
	}
	hint := "teltool has none of these, even with ssh.legacy"
	if !legacy && slices.ContainsFunc(mismatch.RequestedAlgorithms, isWeak) {
		hint = "ssh.legacy allows old ones"
	} else if slices.Contains(mismatch.RequestedAlgorithms, dsaKeyType) {
		hint = "teltool has no DSA, even with ssh.legacy, so give the host an RSA key"
	}
	return fault.Errorf(fault.Connect, "no SSH algorithm in common for %s: the host offers %.512q; %s",
		mismatch.What, strings.Join(mismatch.RequestedAlgorithms, ","), hint)
}
