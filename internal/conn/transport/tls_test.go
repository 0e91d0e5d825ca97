package transport

import (
	"crypto/tls"
	"io"
	"net"
	"testing"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func TestTLSToSocat(t *testing.T) {
	t.Parallel()
	ctx, files, plainPort := t.Context(), peertest.NewCertificates(t), listen(t, echo)
	port, trust := files.TLSInFront(t, plainPort, false), "tls.ca="+files.CA

	exchange(t, dial(ctx, t, request(t, port, trust)), "hello", "hello")
	exchange(t, dial(ctx, t, request(t, port, "tls.insecure=true")), "hello", "hello")
	refused(ctx, t, request(t, port, "tls=true"), fault.Trust, "unknown authority", "tls.ca")
	refused(ctx, t, request(t, port, trust, "tls.server_name=other"), fault.Trust, "not other", "tls.server_name")
	refused(ctx, t, request(t, port, "tls.ca="+files.ServerKey), fault.Trust, "holds no PEM certificate")

	telnet := listen(t, func(conn net.Conn) {
		_, _ = io.WriteString(conn, "\xff\xfb\x01login: ")
		silent(conn)
	})
	refused(ctx, t, request(t, telnet, trust), fault.Trust, "does not speak TLS")

	strict := files.TLSInFront(t, plainPort, true)
	exchange(t, dial(ctx, t, request(t, strict, trust, "tls.cert="+files.ClientCert, "tls.key="+files.ClientKey)), "hello", "hello")
	_, err := dial(ctx, t, request(t, strict, trust)).Read(make([]byte, 1))
	wantFault(t, err, fault.Auth, "client certificate", "tls.cert")
}

func TestTLSFromSocat(t *testing.T) {
	t.Parallel()
	files := peertest.NewCertificates(t)
	config, err := ServerTLS(files.ServerCert, files.ServerKey, files.CA)
	peertest.Check(t, err)
	port := listen(t, func(conn net.Conn) { echo(tls.Server(conn, config)) })

	exchange(t, dial(t.Context(), t, request(t, files.PlainInFront(t, port))), "hello", "hello")
	_, err = dial(t.Context(), t, request(t, port, "tls.ca="+files.CA)).Read(make([]byte, 1))
	wantFault(t, err, fault.Auth, "client certificate")
}
