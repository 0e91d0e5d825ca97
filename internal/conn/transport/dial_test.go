package transport

import (
	"context"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func TestMain(m *testing.M) {
	// The keys of whoever runs the tests stay out of them.
	for name, value := range map[string]string{"HOME": "/nonexistent", "USERPROFILE": "/nonexistent", "SSH_AUTH_SOCK": "", "TELTOOL_VIA_PASSWORD": ""} {
		_ = os.Setenv(name, value)
	}
	goleak.VerifyTestMain(m)
}

// request addresses a loopback port, with options written as NAME=VALUE.
func request(t *testing.T, port int, settings ...string) Request {
	t.Helper()
	options := endpoint.Defaults()
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		peertest.Check(t, options.Set(name, value))
	}
	return Request{Host: "127.0.0.1", Port: port, Options: &options}
}

func dial(ctx context.Context, t *testing.T, request Request) net.Conn {
	t.Helper()
	conn, err := Dial(ctx, request)
	peertest.Check(t, err)
	t.Cleanup(func() { conn.Close() })
	peertest.Check(t, conn.SetDeadline(time.Now().Add(time.Minute)))
	return conn
}

func refused(ctx context.Context, t *testing.T, request Request, kind fault.Kind, words ...string) {
	t.Helper()
	conn, err := Dial(ctx, request)
	if err == nil {
		conn.Close()
	}
	wantFault(t, err, kind, words...)
}

func wantFault(t *testing.T, err error, kind fault.Kind, words ...string) {
	t.Helper()
	if err == nil || fault.KindOf(err) != kind {
		t.Fatalf("got %v, want an error of kind %s", err, kind)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q does not say %q", err, word)
		}
	}
}

// exchange sends text, and reads until want has come.
func exchange(t *testing.T, conn net.Conn, text, want string) {
	t.Helper()
	_, err := io.WriteString(conn, text)
	peertest.Check(t, err)
	var got []byte
	for buffer := make([]byte, 4096); !strings.Contains(string(got), want); {
		n, err := conn.Read(buffer)
		if got = append(got, buffer[:n]...); err != nil {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
	}
}

// listen serves each connection to the port that it returns with handle.
func listen(t *testing.T, handle func(net.Conn)) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	var running sync.WaitGroup
	running.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			running.Go(func() {
				defer conn.Close()
				defer context.AfterFunc(t.Context(), func() { conn.Close() })()
				handle(conn)
			})
		}
	})
	t.Cleanup(func() {
		listener.Close()
		running.Wait()
	})
	return listener.Addr().(*net.TCPAddr).Port
}

func echo(conn net.Conn) { _, _ = io.Copy(conn, conn) }

func silent(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) }

func TestDirect(t *testing.T) {
	t.Parallel()
	conn := dial(t.Context(), t, request(t, listen(t, echo), "bind=127.0.0.1"))
	if _, ok := conn.(*net.TCPConn); !ok {
		t.Errorf("got a %T, which cannot carry urgent data", conn)
	}
	exchange(t, conn, "hello", "hello")
}

func TestSilentPeersTimeOut(t *testing.T) {
	t.Parallel()
	port := listen(t, silent)
	address := peertest.Address(port)
	for _, setting := range []string{"tls=true", "transport=ssh", "via=ssh://" + address, "via=socks5://" + address} {
		refused(t.Context(), t, request(t, port, setting, "timeout=50ms"), fault.Connect, "no answer within 50ms")
	}
}

func TestCancel(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	port := listen(t, func(conn net.Conn) {
		cancel()
		silent(conn)
	})
	refused(ctx, t, request(t, port, "transport=ssh"), fault.Cancelled)
}
