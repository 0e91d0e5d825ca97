package transport

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"os"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// ServerTLS returns the configuration of a server from its PEM files, or nil
// if none is named. The key may be in the certificate's file. With clientCA,
// every client must show a certificate signed by an authority in that file.
func ServerTLS(cert, key, clientCA string) (*tls.Config, error) {
	if cert == "" {
		if key != "" || clientCA != "" {
			return nil, errors.New("TLS needs a certificate: give --tls-cert")
		}
		return nil, nil
	}
	certificates, err := loadCertificate(cert, key)
	if err != nil {
		return nil, err
	}
	config := &tls.Config{Certificates: certificates, VerifyConnection: refuseShortRSA}
	if clientCA != "" {
		config.ClientAuth = tls.RequireAndVerifyClientCert
		if config.ClientCAs, err = loadAuthorities(clientCA); err != nil {
			return nil, err
		}
	}
	return config, nil
}

func clientTLS(options endpoint.TLS, host string) (config *tls.Config, err error) {
	config = &tls.Config{ServerName: cmp.Or(options.ServerName, host), InsecureSkipVerify: options.Insecure, VerifyConnection: refuseShortRSA}
	if options.CA != "" {
		if config.RootCAs, err = loadAuthorities(options.CA); err != nil {
			return nil, err
		}
	}
	if options.Cert != "" {
		if config.Certificates, err = loadCertificate(options.Cert, options.Key); err != nil {
			return nil, err
		}
	}
	return config, nil
}

func loadCertificate(cert, key string) ([]tls.Certificate, error) {
	pair, err := tls.LoadX509KeyPair(cert, cmp.Or(key, cert))
	if err != nil {
		return nil, fault.Errorf(fault.Auth, "TLS certificate %s: %w", cert, err)
	}
	return []tls.Certificate{pair}, nil
}

func loadAuthorities(path string) (*x509.CertPool, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.Errorf(fault.Trust, "TLS authorities: %w", err)
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(text) {
		return nil, fault.Errorf(fault.Trust, "TLS authorities: %s holds no PEM certificate", path)
	}
	return pool, nil
}

func (r *Request) openTLS(ctx context.Context, way route) (net.Conn, error) {
	config, err := clientTLS(r.Options.TLS, r.Host)
	if err != nil {
		return nil, err
	}
	stream, err := r.dialVia(ctx, way.hops, way.device.Address())
	if err != nil {
		return nil, err
	}
	conn := tls.Client(stream, config)
	if err := conn.HandshakeContext(ctx); err != nil {
		_ = stream.Close()
		return nil, explainTLS(err)
	}
	return &tlsConn{conn}, nil
}

// tlsConn explains failures after the handshake. In TLS 1.3, the server rejects a client
// certificate only then.
type tlsConn struct{ *tls.Conn }

func (c *tlsConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if refusal := certificateRefusal(err); refusal != nil {
		err = refusal
	}
	return n, err
}

// certificateRefusal returns an error if err is an alert about our certificate.
func certificateRefusal(err error) error {
	alert, ok := errors.AsType[*net.OpError](err)
	if !ok || alert.Op != "remote error" {
		return nil
	}
	// crypto/tls exports nothing but the text of an alert that it received.
	switch alert.Err.Error() {
	case "tls: certificate required", "tls: bad certificate", "tls: unknown certificate authority",
		"tls: expired certificate", "tls: revoked certificate", "tls: unknown certificate":
		return fault.Errorf(fault.Auth, "the server wants a client certificate that it trusts (%w); give one with tls.cert and tls.key", alert.Err)
	}
	return nil
}

func explainTLS(err error) error {
	if refusal := certificateRefusal(err); refusal != nil {
		return refusal
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return fault.Errorf(fault.Trust, "the peer does not speak TLS on this port")
	}
	unverified, ok := errors.AsType[*tls.CertificateVerificationError](err)
	if !ok {
		return errorAt("TLS handshake", err)
	}
	hint := "name its authority with tls.ca"
	if _, ok := errors.AsType[x509.HostnameError](err); ok {
		hint = "give the name that it bears as tls.server_name"
	} else if invalid, ok := errors.AsType[x509.CertificateInvalidError](err); ok && invalid.Reason == x509.Expired {
		hint = "renew it, or set the clock"
	}
	return fault.Errorf(fault.Trust, "the certificate is not trusted (%w); %s", unverified.Err, hint)
}
