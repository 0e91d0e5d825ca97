package client

import (
	"bufio"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// dial connects a script's session to a listener, with options as name and value in turn.
func dial(t testing.TB, listener net.Listener, config Config, settings ...string) *Session {
	t.Helper()
	options := endpoint.Defaults()
	for pair := range slices.Chunk(settings, 2) {
		check(t, options.Set(pair[0], pair[1]))
	}
	request := transport.Request{Host: "127.0.0.1", Port: listener.Addr().(*net.TCPAddr).Port, Options: &options}
	s := must(Dial(t.Context(), request, config))
	t.Cleanup(func() { s.Close() })
	check(t, s.SetReadDeadline(time.Now().Add(time.Minute)))
	return s
}

// bothEnds returns a script's session and the handler's that it is connected to.
func bothEnds(t *testing.T, config Config, settings ...string) (near, far *Session) {
	t.Helper()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	accepted := make(chan *Session)
	srv := &server.Server{Handler: server.HandlerFunc(func(s *server.Session) {
		accepted <- Accept(s, endpoint.Defaults(), Config{})
		<-s.Context().Done()
	})}
	var serving sync.WaitGroup
	serving.Go(func() { _ = srv.Serve(listener) })
	t.Cleanup(func() { srv.Close(); serving.Wait() })
	near = dial(t, listener, config, settings...)
	far = <-accepted
	check(t, far.SetReadDeadline(time.Now().Add(time.Minute)))
	far.Status() // The opening is over once the terminal is known.
	return near, far
}

// rawPeer returns a script's session and the socket at its other end.
func rawPeer(t testing.TB, config Config, settings ...string) (*Session, net.Conn) {
	t.Helper()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	s := dial(t, listener, config, settings...)
	peer := must(listener.Accept())
	t.Cleanup(func() { peer.Close() })
	check(t, peer.SetDeadline(time.Now().Add(time.Minute)))
	return s, peer
}

func wantBytes(t *testing.T, from io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if n, err := io.ReadFull(from, got); err != nil || string(got) != want {
		t.Fatalf("read %q (%v), want %q", got[:n], err, want)
	}
}

// tell has the peer send something, and returns once the session has taken it in.
func tell(t *testing.T, s *Session, peer net.Conn, wire string) {
	t.Helper()
	must(io.WriteString(peer, wire+"."))
	wantBytes(t, bufio.NewReader(s), ".")
}

func TestEnterFollowsTheNegotiation(t *testing.T) {
	s, peer := rawPeer(t, Config{})
	step := func(enter, wire string) {
		t.Helper()
		if got := s.Enter(); got != enter {
			t.Errorf("Enter is %q, want %q", got, enter)
		}
		if got := s.Wire("a\rb\r\nc\r\x00\r"); got != wire {
			t.Errorf("the wire form is %q, want %q", got, wire)
		}
	}
	step("\r\n", "a\r\x00b\r\nc\r\x00\r\x00")
	tell(t, s, peer, "\xff\xfb\x01")
	step("\r\x00", "a\r\x00b\r\nc\r\x00\r\x00")
	must(s.Toggle(t.Context(), "crlf", nil))
	step("\r\n", "a\r\nb\r\nc\r\x00\r\n")
	tell(t, s, peer, "\xff\xfd\x00")
	step("\r", "a\rb\r\nc\r\x00\r")

	if s, _ := rawPeer(t, Config{}, "enter", "lf"); s.Enter() != "\n" {
		t.Errorf("with enter=lf, Enter is %q", s.Enter())
	}
}

func TestAScriptIsPassiveAndRefusesLinemode(t *testing.T) {
	s, peer := rawPeer(t, Config{}, "cols", "132")
	tell(t, s, peer, "\xff\xfd\x22\xff\xfd\x21\xff\xfb\x01\xff\xfd\x1f")
	wantBytes(t, peer, "\xff\xfc\x22\xff\xfc\x21\xff\xfd\x01\xff\xfb\x1f\xff\xfa\x1f\x00\x84\x00\x18\xff\xf0")
}

func TestModesFromEitherEnd(t *testing.T) {
	for _, end := range []string{"client", "server"} {
		t.Run(end, func(t *testing.T) {
			asker, other := bothEnds(t, Config{Interactive: end == "server"})
			if end == "server" {
				asker, other = other, asker
			}
			if must(asker.Mode(t.Context(), "isig")) {
				t.Error("isig was agreed without LINEMODE")
			}
			for _, mode := range []string{"line", "edit", "isig", "soft", "-edit"} {
				if !must(asker.Mode(t.Context(), mode)) {
					t.Fatalf("%s was not agreed", mode)
				}
			}
			if got, want := other.Conn().Mode(), engine.ModeTrapSig|engine.ModeSoftTab; got != want || other.Status().Mode != "line" {
				t.Errorf("the other end has mode %v, want %v", got, want)
			}
			if !must(asker.Mode(t.Context(), "char")) || other.Status().Mode != "character" {
				t.Error("character mode was not agreed")
			}
		})
	}
}

func TestSilenceIsNoAgreement(t *testing.T) {
	s, peer := rawPeer(t, Config{}, "timeout", "200ms")
	tell(t, s, peer, "\xff\xfb\x01\xff\xfb\x03")
	if must(s.Mode(t.Context(), "line")) || must(s.Toggle(t.Context(), "binary", nil)) || must(s.Logout(t.Context())) {
		t.Error("a silent peer agreed")
	}
	if s.Status().Mode != "character" || s.Enter() != "\r\x00" {
		t.Errorf("the mode became %s, and Enter %q", s.Status().Mode, s.Enter())
	}
	peer.Close()
	if _, err := s.Mode(t.Context(), "line"); fault.KindOf(err) != fault.Closed {
		t.Errorf("after a hang-up: %v", err)
	}
}

func TestOnlyExportedVariablesAreSent(t *testing.T) {
	environ := func() []string { return []string{"TOKEN=private", "LANG=C", "DISPLAY=:0"} }
	near, far := bothEnds(t, Config{Environ: environ}, "user", "bob")
	must(near.Environ("export", "LANG"))
	must(near.Environ("def", "A", "b c"))
	must(near.Environ("unexport", "USER"))
	must(near.Write([]byte(".")))
	wantBytes(t, far, ".")
	want := []Variable{{"LANG", "C", true}, {"A", "b c", true}}
	if got := must(far.Environ("list")); !slices.Equal(got, want) {
		t.Errorf("the server has %v, want %v", got, want)
	}
}

func TestCRModIsTheSameForAnySplit(t *testing.T) {
	s, peer := rawPeer(t, Config{})
	check(t, s.Set(t.Context(), "crmod", "on"))
	for _, piece := range [][2]string{{"a\r", "a\r\n"}, {"\nb\rc\r", "b\r\nc\r\n"}, {"\x00d", "d"}} {
		must(io.WriteString(peer, piece[0]))
		wantBytes(t, s, piece[1])
	}
}

func TestAScriptCanTrapKeys(t *testing.T) {
	s, peer := rawPeer(t, Config{})
	must(s.Write([]byte("\x03")))
	check(t, s.Set(t.Context(), "localchars", "on"))
	check(t, s.Set(t.Context(), "interrupt", "^A"))
	must(s.Write([]byte("a\x01b\x03")))
	wantBytes(t, peer, "\x03a\xff\xf4\xff\xfd\x06b\x03")
}

func TestTracesMaskASecretSentByteByByte(t *testing.T) {
	var trace strings.Builder
	secrets := new(secret.Set)
	secrets.Add("zq")
	s, peer := rawPeer(t, Config{Trace: &trace, Tracing: true, Secrets: secrets})
	must(s.Write([]byte("z")))
	must(s.Write([]byte("q")))
	tell(t, s, peer, "\xff\xfb\x01")
	check(t, s.Close())
	const want = "> 0x0\t 2a 2a 2a 2a 2a 2a 2a 2a\n< 0x0\t*ff fb 01 2e\nRCVD WILL ECHO\nSENT DO ECHO\n> 0x0\t*ff fd 01\n"
	if trace.String() != want {
		t.Errorf("trace:\n%s\nwant:\n%s", &trace, want)
	}
}

func TestAWrongWordSendsNothing(t *testing.T) {
	s, peer := rawPeer(t, Config{})
	for words, want := range map[string]string{
		"ayt a":       `ambiguous send argument "a"; it could be abort, ao, ayt`,
		"nop ayy":     `unknown send argument "ayy"; did you mean "ayt"?`,
		"nop do":      "do needs an option's name or number",
		"nop do 256":  "option 256 is not between 0 and 255",
		"nop do ehco": `unknown option "ehco"; did you mean "echo"?`,
	} {
		if err := s.Control(strings.Fields(words)...); err == nil || err.Error() != want {
			t.Errorf("send %s: %v, want %s", words, err, want)
		}
	}
	check(t, s.Control("break", "will", "200"))
	wantBytes(t, peer, "\xff\xf3\xff\xfb\xc8")
}

func FuzzParseKey(f *testing.F) {
	for _, seed := range []string{"^]", "^?", "~", `\377`, "off", "^", "^é", `\9`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		key, err := ParseKey(text)
		if again, _ := ParseKey(key.String()); err == nil && again != key {
			t.Errorf("%q is %d, but its spelling %q is %d", text, key, key, again)
		}
	})
}

func BenchmarkRoundTrip(b *testing.B) {
	s, peer := rawPeer(b, Config{})
	go io.Copy(peer, peer) //nolint:errcheck // it ends with the session
	line, buffer := []byte("show clock\r\n"), make([]byte, 1024)
	for b.Loop() {
		must(s.Write(line))
		must(s.Read(buffer))
	}
}
