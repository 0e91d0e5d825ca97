package encrypt

import (
	"bytes"
	"encoding/hex"
	"io"
	"net"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const secret = "AAAAAAAAccccccccEEEEEEEEgggggggg"

func TestCiphersAgreeWithOpenSSL(t *testing.T) {
	openssl := peertest.Need(t, "openssl", "openssl")
	text, iv := strings.Repeat("show running-config\r\n\xff", 3), []byte("initials")
	for kind, name := range map[Type]string{DESCFB: "-des-cfb", DESOFB: "-des-ofb", TripleDESCFB: "-des-ede3-cfb", TripleDESOFB: "-des-ede3-ofb"} {
		key := kind.key([]byte(secret), true)
		cmd := exec.Command(openssl, "enc", name, "-provider", "legacy", "-provider", "default", "-K", hex.EncodeToString(key), "-iv", hex.EncodeToString(iv))
		cmd.Stdin = strings.NewReader(text)
		want, got := peertest.Output(t, cmd), []byte(text)
		stream := kind.stream(key, iv, Output)
		for i := range got {
			stream.XORKeyStream(got[i:i+1], got[i:i+1])
		}
		if string(got) != want {
			t.Errorf("%v: got %x, want %x", kind, got, want)
		}
		if kind.stream(key, iv, Input).XORKeyStream(got, got); string(got) != text {
			t.Errorf("%v deciphers to %q", kind, got)
		}
	}
}

func TestKeysOfEachDirection(t *testing.T) {
	for _, test := range []struct {
		kind                   Type
		size                   int
		fromServer, fromClient string
	}{{DESCFB, 32, "A", "A"}, {TripleDESCFB, 16, "AcA", "cAc"}, {TripleDESCFB, 24, "AcE", "cEA"}, {TripleDESOFB, 32, "AcE", "cgA"}} {
		for fromServer, blocks := range map[bool]string{true: test.fromServer, false: test.fromClient} {
			var want []byte
			for _, letter := range []byte(blocks) {
				want = append(want, bytes.Repeat([]byte{letter}, 8)...)
			}
			if got := test.kind.key([]byte(secret[:test.size]), fromServer); !bytes.Equal(got, want) {
				t.Errorf("%v with %d bytes: got %s, want %s", test.kind, test.size, got, want)
			}
		}
	}
}

// side is one end of a connection, with a capture of what it has sent.
type side struct {
	*Session
	conn *engine.Conn

	captureMu sync.Mutex
	capture   []byte
}

func newSide(t *testing.T, stream net.Conn, config Config) *side {
	config.Debugf, config.Changed = func(string, ...any) {}, func(Direction, Type) {}
	s := &side{Session: New(config)}
	s.conn = engine.Client(stream, engine.Config{Handlers: []engine.Handler{s.Handler()}, TraceBytes: func(direction engine.Direction, wire []byte) {
		s.captureMu.Lock()
		defer s.captureMu.Unlock()
		if direction == engine.Sent {
			s.capture = append(s.capture, wire...)
		}
	}})
	s.SetSecret(s.conn, []byte(secret))
	_ = s.conn.SetReadDeadline(time.Now().Add(time.Minute))
	t.Cleanup(func() {
		stream.Close()
		s.conn.Close()
	})
	return s
}

func connect(t *testing.T, clientPolicy, serverPolicy Policy) (client, server *side) {
	near, far := net.Pipe()
	return newSide(t, near, Config{Policy: clientPolicy}), newSide(t, far, Config{Server: true, Policy: serverPolicy})
}

func (s *side) mustStart(t *testing.T, directions ...Direction) {
	t.Helper()
	s.Start(s.conn, directions...)
	peertest.Check(t, s.Await(t.Context(), s.conn))
}

func TestTheRequestToStartComesBeforeTheTypes(t *testing.T) {
	client, _ := connect(t, Policy{}, Policy{})
	client.mustStart(t, Input)
	client.captureMu.Lock()
	defer client.captureMu.Unlock()
	sent := func(command byte) int {
		return bytes.Index(client.capture, []byte{255, 250, byte(engine.Encrypt), command})
	}
	if request, types := sent(requestStart), sent(support); request < 0 || request > types {
		t.Errorf("sent % x", client.capture)
	}
}

// say checks that text arrives whole, and whether a listener could read it.
func (s *side) say(t *testing.T, to *side, text string, readable bool) {
	t.Helper()
	peertest.Check(t, s.conn.Post([]byte(text+"\xff")))
	got := make([]byte, len(text)+1)
	if _, err := io.ReadFull(to.conn, got); err != nil || string(got) != text+"\xff" {
		t.Fatalf("sent %q, and got %q, %v", text, got, err)
	}
	s.captureMu.Lock()
	defer s.captureMu.Unlock()
	if bytes.Contains(s.capture, []byte(text)) != readable {
		t.Errorf("%q: readable on the wire is %t", text, !readable)
	}
}

func TestStartingAndStoppingInMidStream(t *testing.T) {
	for _, kind := range Types() {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			var policy Policy
			policy.Prefer(Input, kind)
			policy.Prefer(Output, kind)
			client, server := connect(t, policy, Policy{})
			client.say(t, server, "at first", true)
			client.mustStart(t, Both()...)
			client.say(t, server, "secret one", false)
			server.say(t, client, "secret two", false)
			if client.Running(Input) != kind || server.Running(Input) != kind {
				t.Errorf("running %v and %v", client.Running(Input), server.Running(Input))
			}
			client.Stop(client.conn, Output)
			client.say(t, server, "public one", true)
			server.say(t, client, "secret three", false)
			client.mustStart(t, Output)
			client.Stop(client.conn, Input)
			client.say(t, server, "secret four", false)
			server.say(t, client, "public two", true)

			client.mustStart(t, Input)
			client.Stop(client.conn, Input)
			client.mustStart(t, Input) // before the peer has answered
			client.say(t, server, "secret five", false)
			server.say(t, client, "secret six", false)
		})
	}
}

func TestChangingTheTypeLeavesNoGap(t *testing.T) {
	client, server := connect(t, Policy{}, Policy{})
	client.mustStart(t, Both()...)
	var policy Policy
	policy.Prefer(Input, DESOFB)
	policy.Allow(Output, TripleDESCFB, false)
	client.SetPolicy(client.conn, policy)
	for client.Running(Input) != DESOFB || server.Running(Input) != TripleDESOFB {
		client.say(t, server, "meanwhile", false)
		server.say(t, client, "meanwhile", false)
	}
	client.say(t, server, "afterwards", false)
	server.say(t, client, "afterwards", false)
}

func TestNoTypeInCommon(t *testing.T) {
	for _, way := range Both() {
		var none Policy
		for _, kind := range Types() {
			none.Allow(way, kind, false)
		}
		client, _ := connect(t, Policy{}, none)
		client.Start(client.conn, Both()...)
		if err := client.Await(t.Context(), client.conn); err == nil || !strings.Contains(err.Error(), "no type of encryption in common") {
			t.Errorf("%v: got %v", way, err)
		}
	}
}

func TestThePeerCannotFallBackToClearText(t *testing.T) {
	for name, retreat := range map[string]func(*side){
		"END":         func(s *side) { s.Stop(s.conn, Output) },
		"REQUEST-END": func(s *side) { s.Stop(s.conn, Input) },
		"WONT":        func(s *side) { _ = s.conn.Request(engine.Local, engine.Encrypt, false) },
		"DONT":        func(s *side) { _ = s.conn.Request(engine.Remote, engine.Encrypt, false) },
	} {
		client, server := connect(t, Policy{}, Policy{})
		client.mustStart(t, Both()...)
		client.say(t, server, "secret", false)
		retreat(server)
		<-client.conn.Done()
		if _, err := client.conn.Write([]byte("secret")); err == nil || !strings.Contains(err.Error(), "stopped the encryption") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// feed gives a server the messages, and returns the error that ended its input.
func feed(t *testing.T, messages ...[]byte) error {
	near, far := net.Pipe()
	server := newSide(t, far, Config{Server: true})
	wire := []byte("\xff\xfb\x26\xff\xfd\x26")
	for _, message := range messages {
		wire = engine.Event{Kind: engine.SubnegotiationEvent, Option: engine.Encrypt, Data: message}.Append(wire)
	}
	go func() {
		_, _ = near.Write(wire)
		near.Close()
	}()
	_, err := io.Copy(io.Discard, server.conn)
	return err
}

func TestMalformedMessagesEndTheConnection(t *testing.T) {
	for _, message := range []string{
		"", "\x09", "\x00", "\x00\x01\x01short", "\x02\x01\x02", "\x03\x00",
		"\x07" + strings.Repeat("k", 300), "\x01" + strings.Repeat("\x01", 70000),
	} {
		if err := feed(t, []byte(message)); err == nil || !strings.Contains(err.Error(), "ENCRYPT message") {
			t.Errorf("%.16q: got %v", message, err)
		}
	}
}

func FuzzMessages(f *testing.F) {
	f.Add([]byte("\x00\x03\x0112345678"), []byte("\x07\x00"), []byte("\x03\x00"), []byte("\x04"))
	f.Add([]byte("\x01\x01\x02"), []byte("\x02\x01\x02"), []byte("\x08\x00"), []byte("\x05"))
	f.Fuzz(func(t *testing.T, a, b, c, d []byte) {
		if err := feed(t, a, b, c, d); err != nil && !strings.Contains(err.Error(), "ENCRYPT message") {
			t.Error(err)
		}
	})
}
