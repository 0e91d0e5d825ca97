package transport

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"net"
	"path/filepath"
	"testing"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func TestCBCWithAHostThatAlsoHasNewMACs(t *testing.T) {
	t.Parallel()
	for _, cipher := range []string{"aes128-cbc", "3des-cbc"} {
		sshd := peertest.OpenSSH(t, "Ciphers "+cipher)
		exchange(t, dial(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key, "ssh.legacy=true")), "", "alice@box")
	}
}

func TestWhatLegacyCannotDoIsNamed(t *testing.T) {
	t.Parallel()
	refused(t.Context(), t, shell(t, peertest.OpenSSH(t, "Ciphers aes256-cbc")), fault.Connect, "aes256-cbc", "even with ssh.legacy")
	dsaOnly := &ssh.AlgorithmNegotiationError{What: "host key", RequestedAlgorithms: []string{dsaKeyType}}
	wantFault(t, explainAlgorithms(dsaOnly, false), fault.Connect, "no DSA, even with ssh.legacy")
}

// OpenSSH refuses to serve such a key, so the server is that of package ssh.
func TestShortRSAKeysOnlyByChoice(t *testing.T) {
	t.Parallel()
	algorithms(true) // which also lets us make one
	private, err := rsa.GenerateKey(rand.Reader, 768)
	peertest.Check(t, err)
	key, err := ssh.NewSignerFromKey(private)
	peertest.Check(t, err)
	config := &ssh.ServerConfig{NoClientAuth: true}
	config.AddHostKey(key)
	port := listen(t, func(conn net.Conn) {
		if server, _, _, err := ssh.NewServerConn(conn, config); err == nil {
			_ = server.Wait()
		}
	})
	r := request(t, port, "ssh.accept_new=true", "ssh.known_hosts="+filepath.Join(t.TempDir(), "known"))
	_, err = login(t, r, "")
	wantFault(t, err, fault.Connect, "fewer than 1024 bits", "ssh.legacy")
	r.Options.SSH.Legacy = true
	_, err = login(t, r, "")
	peertest.Check(t, err)

	wantFault(t, refuseShortRSA(tls.ConnectionState{VerifiedChains: [][]*x509.Certificate{{{PublicKey: &private.PublicKey}}}}), fault.Trust, "1024")
}
