// Package listen holds what the serving commands share: how an address is
// written and announced, and the flags for TLS.
package listen

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/transport"
)

// Split takes apart PORT, :PORT, HOST or HOST:PORT. What is left out is empty.
func Split(text string) (host, port string) {
	if host, port, err := net.SplitHostPort(text); err == nil {
		return host, port
	}
	if _, err := strconv.Atoi(text); err == nil {
		return "", text
	}
	return strings.Trim(text, "[]"), ""
}

// Address completes what a user wrote for [net.Listen]. With no host it is
// loopback, so that a server is exposed only on purpose.
func Address(text string, defaultPort int) string {
	host, port := Split(text)
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), cmp.Or(port, strconv.Itoa(defaultPort)))
}

// Announce prints the line that scripts wait for.
func Announce(out io.Writer, listener net.Listener) {
	fmt.Fprintln(out, "listening on", listener.Addr())
}

// TLS names a server's PEM files.
type TLS struct{ Cert, Key, ClientCA string }

// AddFlags defines the flags that fill t.
func (t *TLS) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&t.Cert, "tls-cert", "", "speak TLS, with the certificate in this PEM `FILE`")
	flags.StringVar(&t.Key, "tls-key", "", "the certificate's key, if it has a `FILE` of its own")
	flags.StringVar(&t.ClientCA, "tls-client-ca", "", "admit only clients certified by an authority in this `FILE`")
}

// Config loads the files. It returns nil if TLS was not asked for.
func (t *TLS) Config() (*tls.Config, error) { return transport.ServerTLS(t.Cert, t.Key, t.ClientCA) }

// Listen listens on a whole address, with TLS if that was asked for.
func (t *TLS) Listen(address string) (net.Listener, error) {
	config, err := t.Config()
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil || config == nil {
		return listener, err
	}
	return tls.NewListener(listener, config), nil
}
