package transport

import (
	"context"
	"io"
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

// through addresses port by way of sshd, with its key.
func through(t *testing.T, sshd *peertest.SSHServer, port int, settings ...string) Request {
	t.Helper()
	return request(t, port, append([]string{"via=" + sshd.URL(), "ssh.key=" + sshd.Key, "ssh.known_hosts=" + sshd.KnownHosts}, settings...)...)
}

func shared(t *testing.T) context.Context {
	ctx, stop := ShareBastions(t.Context())
	t.Cleanup(stop)
	return ctx
}

func TestChains(t *testing.T) {
	t.Parallel()
	sshd, port := peertest.OpenSSH(t), listen(t, echo)
	socks := "socks5://" + peertest.Address(sshd.SOCKS(t))
	for _, via := range []string{sshd.URL(), socks, sshd.URL() + "," + sshd.URL(), socks + " " + sshd.URL(), sshd.URL() + "," + socks} {
		request := through(t, sshd, port, "via="+via)
		request.Host = "localhost"
		exchange(t, dial(t.Context(), t, request), "hello", "hello")
	}
	files := peertest.NewCertificates(t)
	exchange(t, dial(t.Context(), t, through(t, sshd, files.TLSInFront(t, port, false), "tls.ca="+files.CA)), "hello", "hello")
}

func TestNamesAreResolvedAtTheFarEnd(t *testing.T) {
	t.Parallel()
	sshd := peertest.OpenSSH(t) // It refuses every name but localhost, without looking it up.
	request := through(t, sshd, 23)
	request.Host = "sw1.invalid"
	refused(t.Context(), t, request, fault.Connect, "via "+sshd.URL(), "administratively prohibited")
	if sshd.Logged(t, "host sw1.invalid port 23") != 1 {
		t.Error("the jump host was not given the name")
	}
}

func TestAFleetSharesOneLogin(t *testing.T) {
	t.Parallel()
	ctx, sshd := shared(t), peertest.OpenSSH(t)
	request := through(t, sshd, listen(t, echo))
	var fleet sync.WaitGroup
	for range 40 {
		fleet.Go(func() {
			if conn, err := Dial(ctx, request); err != nil {
				t.Error(err)
			} else {
				conn.Close()
			}
		})
	}
	fleet.Wait()
	exchange(t, dial(ctx, t, request), "late", "late")
	if logins := sshd.Logged(t, "Accepted"); logins != 1 {
		t.Errorf("%d logins", logins)
	}
}

func TestARefusedPasswordIsSentOnce(t *testing.T) {
	t.Parallel()
	ctx, sshd, port := shared(t), peertest.OpenSSH(t), listen(t, echo)
	for range 3 {
		refused(ctx, t, through(t, sshd, port, "ssh.key=none", "via.password=wrong"), fault.Auth, "jump host", "password of alice was refused")
	}
	if failures := sshd.Logged(t, "Failed password"); failures != 1 {
		t.Errorf("%d attempts", failures)
	}
	exchange(t, dial(ctx, t, through(t, sshd, port, "ssh.key=none", "via.password="+peertest.Password)), "hello", "hello")
}

func TestABastionThatDrops(t *testing.T) {
	t.Parallel()
	ctx, sshd := shared(t), peertest.OpenSSH(t)
	lines := make(chan net.Conn, 2)
	relay := listen(t, func(near net.Conn) {
		far, err := net.Dial("tcp", peertest.Address(sshd.Port))
		if err != nil {
			return
		}
		defer far.Close()
		lines <- near
		go io.Copy(near, far) //nolint:errcheck // it ends with the connection
		_, _ = io.Copy(far, near)
	})
	request := through(t, sshd, listen(t, echo), "via=ssh://alice@"+peertest.Address(relay),
		"ssh.known_hosts="+filepath.Join(t.TempDir(), "known"), "ssh.accept_new=true")

	first := dial(ctx, t, request)
	exchange(t, first, "one", "one")
	(<-lines).Close()
	_, err := first.Read(make([]byte, 1))
	wantFault(t, err, fault.Closed, "jump host", "lost")
	exchange(t, dial(ctx, t, request), "two", "two")
}

func TestTheDevicesHangUpIsAnEndOfFile(t *testing.T) {
	t.Parallel()
	port := listen(t, func(conn net.Conn) { _, _ = io.WriteString(conn, "bye") })
	if got, err := io.ReadAll(dial(t.Context(), t, through(t, peertest.OpenSSH(t), port))); string(got) != "bye" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestHostKeys(t *testing.T) {
	t.Parallel()
	ctx, sshd, port := t.Context(), peertest.OpenSSH(t), listen(t, echo)
	file := filepath.Join(t.TempDir(), "new", "known_hosts")
	known := "ssh.known_hosts=" + file

	refused(ctx, t, through(t, sshd, port, known), fault.Trust, "SHA256:", "is not in "+file, "ssh.accept_new")
	dial(ctx, t, through(t, sshd, port, known, "ssh.accept_new=true"))
	dial(ctx, t, through(t, sshd, port, known))

	other, err := os.ReadFile(sshd.Key + ".pub")
	peertest.Check(t, err)
	peertest.Check(t, os.WriteFile(file, append([]byte("[127.0.0.1]:"+peertest.Address(sshd.Port)[len("127.0.0.1:"):]+" "), other...), 0o600))
	refused(ctx, t, through(t, sshd, port, known, "ssh.accept_new=true"), fault.Trust, "has changed", file+":1", "remove that line")
}
