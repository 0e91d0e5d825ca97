package peertest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Certificates names the PEM files of a CA, and of a server and a client certificate that
// it signed. The server's is valid for localhost and 127.0.0.1.
type Certificates struct{ CA, ServerCert, ServerKey, ClientCert, ClientKey string }

// NewCertificates makes a new authority with openssl(1).
func NewCertificates(t testing.TB) Certificates {
	t.Helper()
	openssl, dir := Need(t, "openssl", "openssl"), Dir(t)
	issue := func(name string, extra ...string) (cert, key string) {
		cert, key = filepath.Join(dir, name+".pem"), filepath.Join(dir, name+".key")
		Output(t, exec.Command(openssl, append([]string{
			"req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc", "-days", "2",
			"-subj", "/CN=" + name, "-out", cert, "-keyout", key,
		}, extra...)...))
		Check(t, os.Chmod(key, 0o644)) // for unprivileged peers
		return cert, key
	}
	ca, caKey := issue("ca")
	signed := []string{"-CA", ca, "-CAkey", caKey, "-addext", "basicConstraints=CA:FALSE"}
	c := Certificates{CA: ca}
	c.ClientCert, c.ClientKey = issue("client", signed...)
	c.ServerCert, c.ServerKey = issue("server", append(signed, "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1")...)
	return c
}

// TLSInFront starts socat as a TLS server in front of a plain port, and returns
// its own. With verify, it demands a client certificate.
func (c Certificates) TLSInFront(t testing.TB, plain int, verify bool) int {
	t.Helper()
	listen := "OPENSSL-LISTEN:PORT,bind=127.0.0.1,reuseaddr,fork,nodelay,cert=" + c.ServerCert + ",key=" + c.ServerKey
	if verify {
		listen += ",cafile=" + c.CA
	} else {
		listen += ",verify=0"
	}
	return serve(t, Need(t, "socat", "socat"), listen, "TCP:"+Address(plain)+",nodelay")
}

// PlainInFront starts socat as a plain server in front of a TLS port, to which
// it shows the client certificate, and returns its own port.
func (c Certificates) PlainInFront(t testing.TB, secure int) int {
	t.Helper()
	return serve(t, Need(t, "socat", "socat"), "TCP-LISTEN:PORT,bind=127.0.0.1,reuseaddr,fork,nodelay",
		"OPENSSL:"+Address(secure)+",nodelay,cafile="+c.CA+",cert="+c.ClientCert+",key="+c.ClientKey)
}
