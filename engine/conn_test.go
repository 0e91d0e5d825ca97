package engine_test

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"errors"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
)

// untimed hides a stream's deadlines, as an SSH channel lacks them.
type untimed struct{ io.ReadWriteCloser }

// eachStream runs a test on each kind of stream that a Conn may wrap.
func eachStream(t *testing.T, test func(t *testing.T, near io.ReadWriteCloser, far net.Conn)) {
	t.Run("socket", func(t *testing.T) {
		near, far := sockets(t)
		test(t, near, far)
	})
	t.Run("no deadlines", func(t *testing.T) {
		near, far := net.Pipe()
		defer far.Close()
		test(t, untimed{near}, far)
	})
}

func TestEveryByteArrivesWhileBothEndsWrite(t *testing.T) {
	eachStream(t, func(t *testing.T, near io.ReadWriteCloser, far net.Conn) {
		data := bytes.Repeat(benchmarkStreams()["binary"], 32)
		client, server := open(t, engine.Client, near, engine.Config{}), open(t, engine.Server, far, engine.Config{})
		go func() { _, _ = io.Copy(server, server) }()
		go func() { _, _ = client.Write(data) }()
		peertest.Check(t, client.Request(engine.Remote, engine.Binary, true))
		wantRead(t, client, string(data))
	})
}

func TestAWriteThatTimesOutNeitherLosesNorRepeats(t *testing.T) {
	eachStream(t, func(t *testing.T, near io.ReadWriteCloser, far net.Conn) {
		conn := open(t, engine.Client, near, engine.Config{})
		data := bytes.Repeat([]byte("0123456789\xff"), 100_000)
		var counted []byte
		for err := error(nil); !errors.Is(err, os.ErrDeadlineExceeded); {
			peertest.Check(t, errors.Join(err, conn.SetWriteDeadline(time.Now().Add(20*time.Millisecond))))
			var n int
			n, err = conn.Write(data)
			counted = append(counted, data[:n]...)
		}
		peertest.Check(t, conn.Post([]byte("end")))
		wantRead(t, open(t, engine.Server, far, engine.Config{}), string(counted)+"end")
	})
}

func TestDeadlinesAndCloseInterruptRead(t *testing.T) {
	eachStream(t, func(t *testing.T, near io.ReadWriteCloser, far net.Conn) {
		conn := open(t, engine.Client, near, engine.Config{})
		interrupted := func(by func() error, want error) {
			time.AfterFunc(time.Millisecond, func() { _ = by() })
			if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, want) {
				t.Fatalf("got %v, want %v", err, want)
			}
		}
		interrupted(func() error { return conn.SetReadDeadline(time.Now()) }, os.ErrDeadlineExceeded)
		go io.WriteString(far, "still usable") //nolint:errcheck // The read shows the result.
		wantRead(t, conn, "still usable")
		interrupted(conn.Close, net.ErrClosed)
		<-conn.Done()
	})
}

func TestDataOutlastsAHangUp(t *testing.T) {
	near, far := sockets(t)
	conn := open(t, engine.Client, near, engine.Config{})
	send(t, far, "last words")
	far.Close()
	<-conn.Done()
	data, err := io.ReadAll(conn)
	peertest.Check(t, err)
	wantEqual(t, "data", string(data), "last words")
}

func TestCommandsKeepTheirPlaceInTheData(t *testing.T) {
	var seen []byte
	conn := open(t, engine.Server, &scriptedStream{Reader: strings.NewReader("ab" + command(engine.EC) + "c" + command(engine.AYT) + command(engine.EL))}, engine.Config{
		OnCommand: func(_ *engine.Conn, c engine.Command) { seen = append(seen, "<"+c.String()+">"...) },
		Intercept: func(_ *engine.Conn, c engine.Command) bool { return c == engine.AYT },
	})
	buffer := make([]byte, 100)
	for n, err := conn.Read(buffer); err == nil; n, err = conn.Read(buffer) {
		seen = append(seen, buffer[:n]...)
	}
	wantEqual(t, "seen", string(seen), "ab<EC>c<EL>")
}

func TestOutputIsDroppedUntilTheTimingMark(t *testing.T) {
	got := play(engine.Client, engine.Config{}, func(c *engine.Conn) {
		_, err := c.DiscardUntilMark()
		peertest.Check(t, err)
	}, "stale"+will(engine.TimingMark)+"fresh")
	wantEqual(t, "data", got.data, "fresh")
	wantEqual(t, "sent", describe(got.sent), "DO TIMING-MARK")
}

func TestSynch(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no urgent data here")
	}
	for synch, want := range map[bool]string{false: "stale fresh", true: "fresh"} {
		near, far := sockets(t)
		sent := make(blockingStream)
		var commands []engine.Command
		server := open(t, engine.Server, far, engine.Config{
			Synch:      synch,
			OnCommand:  func(_ *engine.Conn, c engine.Command) { commands = append(commands, c) },
			TraceBytes: func(engine.Direction, []byte) { <-sent }, // as if it were slow to read
		})
		client := open(t, engine.Client, near, engine.Config{})
		send(t, client, "stale ")
		peertest.Check(t, errors.Join(client.SendCommand(engine.IP), client.SendSynch()))
		send(t, client, "fresh")
		close(sent)
		wantRead(t, server, want)
		if len(commands) != 2 || commands[0] != engine.IP || commands[1] != engine.DM {
			t.Errorf("with Synch %v the commands were %v", synch, commands)
		}
	}
}

func TestRepliesWaitForAPeerThatDoesNotRead(t *testing.T) {
	near, far := net.Pipe()
	defer far.Close()
	answer := func(c *engine.Conn, _ engine.Command) bool { return c.Post([]byte("yes")) == nil }
	open(t, engine.Server, near, engine.Config{MaxBacklog: 8 << 10, Intercept: answer})
	asked := 0
	for err := error(nil); err == nil; {
		if asked > 8<<10 {
			t.Fatal("the server reads on without limit")
		}
		peertest.Check(t, far.SetWriteDeadline(time.Now().Add(200*time.Millisecond)))
		if _, err = io.WriteString(far, command(engine.AYT)); err == nil {
			asked++
		}
	}
	wantRead(t, far, strings.Repeat("yes", asked))
}

func TestPastItsBacklogTheConnectionFails(t *testing.T) {
	near, far := net.Pipe()
	defer far.Close()
	conn := open(t, engine.Server, near, engine.Config{MaxBacklog: 1 << 10})
	failures := make(chan error)
	go func() { _, err := conn.Read(make([]byte, 1)); failures <- err }()
	go func() { _, err := conn.Write([]byte("ab")); failures <- err }()
	wantRead(t, far, "a")
	for conn.Post([]byte("more")) == nil {
		runtime.Gosched()
	}
	wantEqual(t, "one call", <-failures, engine.ErrBacklog)
	wantEqual(t, "the other", <-failures, engine.ErrBacklog)
}

func TestAPanicInTheBackgroundEndsOneConnection(t *testing.T) {
	client, server := pair(t, engine.Config{}, engine.Config{Intercept: func(*engine.Conn, engine.Command) bool { panic("oops") }})
	peertest.Check(t, client.SendCommand(engine.NOP))
	<-server.Done()
	if _, err := server.Read(make([]byte, 1)); err == nil || !strings.Contains(err.Error(), "oops") {
		t.Errorf("got %v", err)
	}
}

func TestACipherChangesInMidBuffer(t *testing.T) {
	keystream := func() cipher.Stream {
		block, err := aes.NewCipher(make([]byte, 16))
		peertest.Check(t, err)
		return cipher.NewCTR(block, make([]byte, 16))
	}
	inbound, outbound := keystream(), keystream()
	config := engine.Config{Handlers: []engine.Handler{{
		Option: engine.Encrypt,
		Accept: func(*engine.Conn, engine.Side) bool { return true },
		Changed: func(c *engine.Conn, side engine.Side, _ bool) {
			for i := 0; side == engine.Local && i < 2; i++ {
				peertest.Check(t, errors.Join(c.SetWriteCipher(outbound, []byte("start")), c.Post([]byte("secret\xff")),
					c.SetWriteCipher(nil, []byte("end")), c.Post([]byte("clear"))))
			}
		},
		Receive: func(c *engine.Conn, payload []byte) error {
			c.SetReadCipher(map[string]cipher.Stream{"start": inbound}[string(payload)])
			return nil
		},
	}}}
	wire := play(engine.Server, config, nil, do(engine.Encrypt)).sent
	wantEqual(t, "secrets on the wire", strings.Count(wire, "secret"), 0)
	wantEqual(t, "data", play(engine.Client, config, nil, wire).data, "secret\xffclearsecret\xffclear")
}

// wrappings compares a Conn with the socket under it.
func wrappings(b *testing.B, run func(b *testing.B, near io.ReadWriter, far net.Conn)) {
	b.Run("socket", func(b *testing.B) {
		near, far := sockets(b)
		run(b, near, far)
	})
	b.Run("Conn", func(b *testing.B) {
		near, far := sockets(b)
		run(b, open(b, engine.Client, near, engine.Config{}), far)
	})
}

func BenchmarkRoundTrip(b *testing.B) {
	wrappings(b, func(b *testing.B, near io.ReadWriter, far net.Conn) {
		go func() { _, _ = io.Copy(untimed{far}, untimed{far}) }()
		line := []byte("show clock\r\n")
		b.ReportAllocs()
		for b.Loop() {
			_, errOut := near.Write(line)
			_, errIn := io.ReadFull(near, line)
			if errOut != nil || errIn != nil {
				b.Fatal(errOut, errIn)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	wrappings(b, func(b *testing.B, near io.ReadWriter, far net.Conn) {
		text := benchmarkStreams()["text"]
		go func() {
			for err := error(nil); err == nil; {
				_, err = far.Write(text)
			}
		}()
		buffer := make([]byte, len(text))
		b.SetBytes(int64(len(buffer)))
		for b.Loop() {
			if _, err := io.ReadFull(near, buffer); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkNewConn(b *testing.B) {
	stream := &scriptedStream{Reader: strings.NewReader("")}
	b.ReportAllocs()
	for b.Loop() {
		engine.Client(stream, engine.Config{}).Close()
	}
}
