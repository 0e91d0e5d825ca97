//go:build unix

package auth

import (
	"bytes"
	"log/slog"
	"net"
	"os"
	"os/user"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/option/kerberos"
	"github.com/teltool/teltool/internal/peertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func quiet(string, ...any) {}

func newCipher(server bool) *encrypt.Session {
	return encrypt.New(encrypt.Config{Server: server, Debugf: quiet, Changed: func(encrypt.Direction, encrypt.Type) {}})
}

func open(t testing.TB, stream net.Conn, config engine.Config) *engine.Conn {
	conn := engine.Client(stream, config)
	t.Cleanup(func() {
		stream.Close()
		conn.Close()
	})
	return conn
}

func newTestClient(account string, options endpoint.Auth) *Client {
	return NewClient(ClientConfig{
		Host: "localhost", Options: options, Timeout: time.Minute, Encrypt: newCipher(false), Debugf: quiet, Noticef: quiet,
		Willing: func() bool { return true }, Account: func() string { return account },
	})
}

func authenticate(t *testing.T, client *Client, conn *engine.Conn) error {
	peertest.Check(t, client.Require(t.Context(), conn))
	return client.Await(t.Context(), conn)
}

func logIn(t *testing.T, stream net.Conn, account string, options endpoint.Auth) (*engine.Conn, error) {
	client := newTestClient(account, options)
	conn := open(t, stream, engine.Config{Handlers: []engine.Handler{client.Handler()}})
	return conn, authenticate(t, client, conn)
}

// host serves one client, and returns the way to it and to the result.
func host(t *testing.T, config ServerConfig) (net.Conn, func() (Outcome, error)) {
	var err error
	config.Acceptor, err = kerberos.NewAcceptor("", "")
	peertest.Check(t, err)
	config.Logger, config.Debugf, config.Encrypt = slog.New(slog.DiscardHandler), quiet, newCipher(true)
	server := NewServer(config)
	t.Cleanup(func() { peertest.Check(t, server.Close()) })
	near, far := net.Pipe()
	conn := open(t, far, engine.Config{Handlers: []engine.Handler{server.Handler(), config.Encrypt.Handler()}})
	var outcome Outcome
	done := make(chan struct{})
	go func() {
		defer close(done)
		outcome, err = server.Admit(t.Context(), conn)
	}()
	return near, func() (Outcome, error) {
		<-done
		return outcome, err
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// realm returns a KDC whose user may use the returned account.
func realm(t *testing.T) (*peertest.KDC, string) {
	kdc := peertest.Kerberos(t)
	kdc.Enter(t)
	me, err := user.Current()
	peertest.Check(t, err)
	kdc.Allow(t, me.Username)
	return kdc, me.Username
}

func TestBothEnds(t *testing.T) {
	_, account := realm(t)
	for _, options := range []endpoint.Auth{{}, {OneWay: true}, {NoChecksum: true}, {Forward: true}} {
		stream, result := host(t, ServerConfig{Level: Authorized})
		_, err := logIn(t, stream, account, options)
		peertest.Check(t, err)
		outcome, err := result()
		if _, missing := os.Stat(outcome.Cache); err != nil || outcome.Principal != "alice@LAB.TEST" || !outcome.Authorized || options.Forward != (missing == nil) {
			t.Errorf("%+v: got %+v, %v", options, outcome, err)
		}
	}

	stream, result := host(t, ServerConfig{Level: Authorized})
	_, err := logIn(t, stream, "daemon", endpoint.Auth{})
	wantError(t, err, `may not use the account "daemon"`)
	_, err = result()
	wantError(t, err, ".k5login")

	stream, result = host(t, ServerConfig{Level: Authenticated})
	_, err = logIn(t, stream, "daemon", endpoint.Auth{Forward: true})
	wantError(t, err, "refused the forwarded credentials")
	if outcome, err := result(); err != nil || outcome != (Outcome{Principal: "alice@LAB.TEST", Account: "daemon"}) {
		t.Errorf("got %+v, %v", outcome, err)
	}

	for level, want := range map[Level]bool{Anyone: true, Authenticated: false} {
		stream, result = host(t, ServerConfig{Level: level})
		open(t, stream, engine.Config{})
		if outcome, err := result(); (err == nil) != want || outcome.Authorized {
			t.Errorf("a client without Kerberos at level %d: got %+v, %v", level, outcome, err)
		}
	}
}

// script is a peer that plays a fixed part: it sends opening when the option is
// agreed, and then answer to each attempt.
func script(t testing.TB, stream net.Conn, opening [][]byte, answer ...[]byte) *engine.Conn {
	say := func(c *engine.Conn, messages [][]byte) {
		for _, message := range messages {
			_ = c.Subnegotiate(engine.Authentication, message)
		}
	}
	return open(t, stream, engine.Config{Handlers: []engine.Handler{{
		Option:  engine.Authentication,
		Accept:  func(*engine.Conn, engine.Side) bool { return true },
		Changed: func(c *engine.Conn, _ engine.Side, _ bool) { say(c, opening) },
		Receive: func(c *engine.Conn, message []byte) error {
			if message[0] == is {
				say(c, answer)
			}
			return nil
		},
	}}})
}

func attempt(t *testing.T, modifier byte) []byte {
	ticket, err := kerberos.Obtain(t.Context(), "localhost", endpoint.Auth{})
	peertest.Check(t, err)
	request, err := ticket.Request([]byte{typeKerberos, modifier}, true)
	peertest.Check(t, err)
	return append([]byte{is, typeKerberos, modifier, stepAuth}, request...)
}

func TestClientsThatAreTurnedAway(t *testing.T) {
	realm(t)
	try := func(config ServerConfig, message []byte) error {
		stream, result := host(t, config)
		script(t, stream, [][]byte{message})
		_, err := result()
		return err
	}
	strict, first := ServerConfig{Level: Authenticated}, attempt(t, mutual)
	peertest.Check(t, try(strict, first))
	wantError(t, try(strict, first), "replay")

	downgraded := attempt(t, mutual|encrypting)
	downgraded[2] = mutual
	wantError(t, try(strict, downgraded), "checksum is wrong")
	wantError(t, try(ServerConfig{}, attempt(t, mutual|encrypting)), "refuses the ENCRYPT option")
	wantError(t, try(ServerConfig{MustEncrypt: true}, attempt(t, mutual)), "refuses the ENCRYPT option")
	wantError(t, try(strict, []byte{is, 1, 0, 0}), "needs a Kerberos V5 ticket")
	wantError(t, try(strict, []byte{is, typeNull, 0}), "single DES")
	wantError(t, try(strict, []byte{is, typeKerberos, mutual, stepAuth, 0x6e, 0x7f}), "malformed")
	wantError(t, try(ServerConfig{}, []byte{is}), "malformed")
	wantError(t, try(ServerConfig{}, append([]byte{name}, make([]byte, 300)...)), "malformed")
}

func TestCredentialsThatWereNotAnnounced(t *testing.T) {
	_, account := realm(t)
	ticket, err := kerberos.Obtain(t.Context(), "localhost", endpoint.Auth{Forward: true})
	peertest.Check(t, err)
	stream, result := host(t, ServerConfig{Level: Authorized})
	client := newTestClient(account, endpoint.Auth{}) // so it chooses the plain modifier
	client.ticket = ticket
	peertest.Check(t, authenticate(t, client, open(t, stream, engine.Config{Handlers: []engine.Handler{client.Handler()}})))
	if outcome, err := result(); err != nil || outcome.Cache == "" {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestCredentialsThatFollowTheEncryptingModifier(t *testing.T) {
	_, account := realm(t)
	ticket, err := kerberos.Obtain(t.Context(), "localhost", endpoint.Auth{Forward: true})
	peertest.Check(t, err)
	stream, result := host(t, ServerConfig{Level: Authorized})
	client := newTestClient(account, endpoint.Auth{})
	client.ticket = ticket
	var marks atomic.Int32 // They show that the host waits for what was not announced.
	conn := open(t, stream, engine.Config{Handlers: []engine.Handler{client.Handler(), client.config.Encrypt.Handler()},
		TraceBytes: func(direction engine.Direction, wire []byte) {
			if direction == engine.Received && bytes.Contains(wire, []byte{255, 253, byte(engine.TimingMark)}) {
				marks.Add(1)
			}
		}})
	client.config.Encrypt.Start(conn, encrypt.Both()...)
	peertest.Check(t, authenticate(t, client, conn))
	peertest.Check(t, client.config.Encrypt.Await(t.Context(), conn))
	if outcome, err := result(); err != nil || outcome.Cache == "" || client.modifier != mutual|encrypting || marks.Load() == 0 {
		t.Errorf("got %+v, %v, with the modifier %d and %d timing marks", outcome, err, client.modifier, marks.Load())
	}
}

func TestNoChecksumAvoidsTheEncryptingModifier(t *testing.T) {
	near, _ := net.Pipe()
	client := newTestClient("alice", endpoint.Auth{NoChecksum: true})
	client.config.Encrypt.Start(open(t, near, engine.Config{}), encrypt.Both()...)
	for offer, want := range map[string]byte{"\x02\x06\x02\x02\x02\x00": mutual, "\x02\x06": mutual | encrypting} {
		if got, err := client.choose([]byte(offer)); got != want || err != nil {
			t.Errorf("%q: got %d, %v", offer, got, err)
		}
	}
}

func TestHostsThatAreNotBelieved(t *testing.T) {
	realm(t)
	for _, test := range []struct {
		offer, answer string
		kind          fault.Kind
		want          string
	}{
		{"\x01\x02\x02", "\x02\x02\x02\x02", fault.Trust, "did not prove"},
		{"\x01\x02\x02", "\x02\x02\x02\x03junk", fault.Trust, "the host is not host/localhost@LAB.TEST"},
		{"\x01\x02\x02", "\x02\x02\x02\x01no\x1b[2J", fault.Auth, `no\x1b[2J`},
		{"\x01\x02\x02", "\x02\x02", fault.Auth, "malformed"},
		{"\x01\x02\x00", "", fault.Auth, "auth.one_way"},
		{"\x01\x01\x02\x03\x00", "", fault.Auth, "Kerberos 4, SPX"},
	} {
		near, far := net.Pipe()
		script(t, far, [][]byte{[]byte(test.offer)}, []byte(test.answer))
		_, err := logIn(t, near, "alice", endpoint.Auth{})
		if wantError(t, err, test.want); fault.KindOf(err) != test.kind {
			t.Errorf("%v has the kind %s", err, fault.KindOf(err))
		}
	}
}

func TestInetutilsTelnetd(t *testing.T) {
	kdc, _ := realm(t)
	kdc.Allow(t, "nobody")
	port := kdc.InetutilsTelnetd(t)
	dial := func(options endpoint.Auth) (*engine.Conn, error) {
		stream, err := net.Dial("tcp", peertest.Address(port))
		peertest.Check(t, err)
		return logIn(t, stream, "nobody", options)
	}
	for _, oneWay := range []bool{false, true} {
		conn, err := dial(endpoint.Auth{NoChecksum: true, OneWay: oneWay})
		peertest.Check(t, err)
		for seen, buffer := "", make([]byte, 256); !strings.Contains(seen, "user=nobody"); {
			n, err := conn.Read(buffer)
			if seen += string(buffer[:n]); err != nil {
				t.Fatalf("got %q, %v", seen, err)
			}
		}
	}
	_, err := dial(endpoint.Auth{})
	wantError(t, err, "auth.no_checksum")
}

func FuzzMessages(f *testing.F) {
	f.Setenv("KRB5_CONFIG", os.DevNull)
	f.Setenv("KRB5CCNAME", os.DevNull)
	f.Add([]byte("\x03alice"), []byte("\x00\x02\x02\x00\x6e\x00"), []byte("\x00\x02\x02\x04\x76\x00"))
	f.Add([]byte("\x01\x02\x02\x02\x00"), []byte("\x02\x02\x02\x03"), []byte("\x02\x02\x02\x02alice"))
	f.Fuzz(func(t *testing.T, a, b, c []byte) {
		server := NewServer(ServerConfig{Acceptor: &kerberos.Acceptor{}, Logger: slog.New(slog.DiscardHandler), Debugf: quiet, Encrypt: newCipher(true)})
		client := newTestClient("alice", endpoint.Auth{})
		for _, handler := range []engine.Handler{server.Handler(), client.Handler()} {
			near, far := net.Pipe()
			far.Close()
			conn := open(t, near, engine.Config{})
			for _, message := range [][]byte{a, b, c} {
				if handler.Receive(conn, message) != nil {
					break
				}
			}
		}
		if server.outcome.Principal != "" || server.outcome.Authorized || client.Status() != (Status{}) {
			t.Errorf("without a key: %+v, %+v", server.outcome, client.Status())
		}
	})
}
