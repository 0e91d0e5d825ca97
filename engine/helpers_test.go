package engine_test

import (
	"bytes"
	"context"
	"flag"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
)

// testTimeout bounds a wait that should end at once, on a machine that may be busy.
const testTimeout = 30 * time.Second

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // The command line can choose another.
	goleak.VerifyTestMain(m)
}

// role is engine.Client or engine.Server.
type role func(io.ReadWriteCloser, engine.Config) *engine.Conn

func encode(event engine.Event) string { return string(event.Append(nil)) }

func negotiation(verb engine.Command, option engine.Option) string {
	return encode(engine.Event{Kind: engine.NegotiationEvent, Command: verb, Option: option})
}

func will(option engine.Option) string { return negotiation(engine.WILL, option) }
func wont(option engine.Option) string { return negotiation(engine.WONT, option) }
func do(option engine.Option) string   { return negotiation(engine.DO, option) }
func dont(option engine.Option) string { return negotiation(engine.DONT, option) }

func command(c engine.Command) string {
	return encode(engine.Event{Kind: engine.CommandEvent, Command: c})
}

func sb(option engine.Option, payload string) string {
	return encode(engine.Event{Kind: engine.SubnegotiationEvent, Option: option, Data: []byte(payload)})
}

// decode returns the events of a stream that arrives in pieces, with adjacent
// data joined.
func decode(pieces ...string) (events []engine.Event) {
	var decoder engine.Decoder
	for _, piece := range pieces {
		for rest := []byte(piece); len(rest) > 0; {
			var event engine.Event
			event, rest = decoder.Next(rest)
			switch last := len(events) - 1; {
			case event.Kind == engine.NoEvent:
			case event.Kind == engine.DataEvent && last >= 0 && events[last].Kind == engine.DataEvent:
				events[last].Data = append(events[last].Data, event.Data...)
			default:
				event.Data = slices.Clone(event.Data)
				events = append(events, event)
			}
		}
	}
	return events
}

// describe returns a stream as text, as in `DO ECHO, "text"`.
func describe(pieces ...string) string {
	var names []string
	for _, event := range decode(pieces...) {
		names = append(names, event.String())
	}
	return strings.Join(names, ", ")
}

// scriptedStream is a stream whose input is known beforehand.
type scriptedStream struct {
	io.Reader
	mu  sync.Mutex
	out bytes.Buffer
}

func (t *scriptedStream) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.out.Write(p)
}

func (*scriptedStream) Close() error                     { return nil }
func (*scriptedStream) SetReadDeadline(time.Time) error  { return nil }
func (*scriptedStream) SetWriteDeadline(time.Time) error { return nil }

// outcome is how a Conn interpreted its input.
type outcome struct {
	conn       *engine.Conn
	data, sent string
	err        error
}

// play gives a Conn all of input. Before that it runs first, unless that is nil.
func play(newConn role, config engine.Config, first func(*engine.Conn), input string) outcome {
	ready := make(blockingStream)
	stream := &scriptedStream{Reader: io.MultiReader(ready, strings.NewReader(input))}
	conn := newConn(stream, config)
	if first != nil {
		first(conn)
	}
	close(ready)
	data, err := io.ReadAll(conn)
	_ = conn.Flush()
	_ = conn.Close()
	stream.mu.Lock()
	defer stream.mu.Unlock()
	return outcome{conn: conn, data: string(data), sent: stream.out.String(), err: err}
}

// blockingStream is an empty stream that ends when it is closed.
type blockingStream chan struct{}

func (g blockingStream) Read([]byte) (int, error) {
	<-g
	return 0, io.EOF
}

// sockets returns the two ends of a TCP connection.
func sockets(t testing.TB) (near, far net.Conn) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	defer listener.Close()
	near, err = net.Dial("tcp", listener.Addr().String())
	peertest.Check(t, err)
	far, err = listener.Accept()
	peertest.Check(t, err)
	t.Cleanup(func() {
		near.Close()
		far.Close()
	})
	return near, far
}

func open(t testing.TB, newConn role, stream io.ReadWriteCloser, config engine.Config) *engine.Conn {
	conn := newConn(stream, config)
	t.Cleanup(func() { conn.Close() })
	return conn
}

// pair returns a client and a server that are connected over TCP.
func pair(t testing.TB, forClient, forServer engine.Config) (client, server *engine.Conn) {
	t.Helper()
	near, far := sockets(t)
	return open(t, engine.Client, near, forClient), open(t, engine.Server, far, forServer)
}

func soon(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), testTimeout)
	t.Cleanup(cancel)
	return ctx
}

func agree(t testing.TB, conn *engine.Conn, side engine.Side, option engine.Option) {
	t.Helper()
	if agreed, err := conn.Negotiate(soon(t), side, option, true); !agreed {
		t.Fatalf("%v was not agreed: %v", option, err)
	}
}

// roundTrip returns once the peer has handled all that conn has sent, and conn
// has handled the replies.
func roundTrip(t testing.TB, conn *engine.Conn) {
	t.Helper()
	agree(t, conn, engine.Remote, engine.TimingMark)
}

func send(t testing.TB, to io.Writer, text string) {
	t.Helper()
	_, err := io.WriteString(to, text)
	peertest.Check(t, err)
}

type timedReader interface {
	io.Reader
	SetReadDeadline(time.Time) error
}

func wantRead(t testing.TB, from timedReader, want string) {
	t.Helper()
	peertest.Check(t, from.SetReadDeadline(time.Now().Add(testTimeout)))
	got := make([]byte, len(want))
	if n, err := io.ReadFull(from, got); string(got[:n]) != want {
		t.Fatalf("read %.200q (%v), want %.200q", got[:n], err, want)
	}
}

func wantEqual[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}
