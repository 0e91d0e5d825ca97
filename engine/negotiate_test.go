package engine_test

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
)

func TestRequestsFollowTheQMethod(t *testing.T) {
	const o = engine.SGA
	for _, c := range []struct {
		name        string
		requests    []bool
		input, want string
		enabled     bool
	}{
		{"agreed", []bool{true}, will(o), "DO SGA", true},
		{"refused", []bool{true}, wont(o), "DO SGA", false},
		{"asked twice", []bool{true, true}, will(o), "DO SGA", true},
		{"off already", []bool{false}, "", "", false},
		{"withdrawn", []bool{true, false}, will(o) + wont(o), "DO SGA, DONT SGA", false},
		{"withdrawn and refused", []bool{true, false}, wont(o), "DO SGA", false},
		{"withdrawn and renewed", []bool{true, false, true}, will(o), "DO SGA", true},
		{"DONT answered by WILL", []bool{true, false}, will(o) + will(o), "DO SGA, DONT SGA", false},
	} {
		got := play(engine.Client, engine.Config{}, func(conn *engine.Conn) {
			for _, on := range c.requests {
				peertest.Check(t, conn.Request(engine.Remote, o, on))
			}
		}, c.input)
		wantEqual(t, c.name, describe(got.sent), c.want)
		wantEqual(t, c.name+": enabled", got.conn.Enabled(engine.Remote, o), c.enabled)
	}
}

// manualStream is one end of a connection on which the test decides when bytes arrive.
type manualStream struct {
	*engine.Conn
	scriptedStream
	arrivals chan []byte
	waiting  chan struct{}
	reading  sync.WaitGroup
}

type laneReader struct{ *manualStream }

func (r laneReader) Read(p []byte) (int, error) {
	r.waiting <- struct{}{}
	piece, ok := <-r.arrivals
	if !ok {
		return 0, io.EOF
	}
	return copy(p, piece), nil
}

func newLane(newConn role, config engine.Config) *manualStream {
	l := &manualStream{arrivals: make(chan []byte), waiting: make(chan struct{})}
	l.Reader = laneReader{l}
	l.Conn = newConn(&l.scriptedStream, config)
	l.reading.Go(func() { _, _ = io.Copy(io.Discard, l.Conn) })
	<-l.waiting
	return l
}

// deliver has peer handle up to size bytes of what l has sent.
func (l *manualStream) deliver(peer *manualStream, size int) (delivered bool) {
	_ = l.Flush()
	l.mu.Lock()
	piece := []byte(string(l.out.Next(size)))
	l.mu.Unlock()
	if len(piece) > 0 {
		peer.arrivals <- piece
		<-peer.waiting
	}
	return len(piece) > 0
}

func (l *manualStream) stop() {
	close(l.arrivals)
	l.reading.Wait()
	_ = l.Conn.Close()
}

func drawChars(t *rapid.T) (chars engine.SpecialChars) {
	for _, function := range []engine.Function{engine.FuncInterrupt, engine.FuncEraseChar} {
		chars[function] = engine.SpecialChar{Level: engine.Level(rapid.IntRange(0, 3).Draw(t, "level")), Value: rapid.ByteRange(1, 3).Draw(t, "value")}
	}
	return chars
}

func TestTwoEnginesAlwaysStopNegotiating(t *testing.T) {
	options := []engine.Option{engine.Echo, engine.SGA, engine.Linemode, engine.NAWS, engine.NewEnviron, engine.OldEnviron, engine.TimingMark, 99}
	rapid.Check(t, func(t *rapid.T) {
		ends := [2]*manualStream{
			newLane(engine.Client, engine.Config{Terminal: xterm(), SpecialChars: drawChars(t)}),
			newLane(engine.Server, engine.Config{SpecialChars: drawChars(t)}),
		}
		defer ends[0].stop()
		defer ends[1].stop()
		settle := func() {
			for round := 0; ends[0].deliver(ends[1], 500) || ends[1].deliver(ends[0], 500); round++ {
				if round > 200 {
					t.Fatal("the negotiation does not end")
				}
			}
		}
		if rapid.Bool().Draw(t, "in LINEMODE") {
			_ = ends[0].Request(engine.Local, engine.Linemode, true)
			settle()
		}
		var proposed [2]bool
		for range rapid.IntRange(1, 60).Draw(t, "steps") {
			i := rapid.IntRange(0, 1).Draw(t, "end")
			// A call may fail because its option is off.
			switch rapid.IntRange(0, 5).Draw(t, "action") {
			case 0:
				proposed[i] = true
				_ = ends[i].SetMode(engine.Mode(rapid.IntRange(0, 3).Draw(t, "mode")))
			case 1:
				_ = ends[i].SetSpecialChars(drawChars(t))
			case 2:
				ends[i].deliver(ends[1-i], rapid.IntRange(1, 20).Draw(t, "size"))
			default:
				_ = ends[i].Request(engine.Side(rapid.IntRange(0, 1).Draw(t, "side")), rapid.SampledFrom(options).Draw(t, "option"), rapid.Bool().Draw(t, "on"))
			}
		}
		settle()
		// RFC 1184 cannot tell which of several crossing proposals an ACK is for.
		if crossed := proposed[0] && proposed[1]; !crossed && ends[0].Enabled(engine.Local, engine.Linemode) && ends[0].Mode() != ends[1].Mode() {
			t.Fatalf("the client's mode is %v and the server's %v", ends[0].Mode(), ends[1].Mode())
		}
		for _, option := range options {
			for i, end := range ends {
				if end.Pending(engine.Local, option) && option != engine.TimingMark || end.Enabled(engine.Local, option) != ends[1-i].Enabled(engine.Remote, option) {
					t.Fatalf("the ends disagree about %v", option)
				}
			}
		}
	})
}

func TestAFloodOfNegotiationEndsTheConnection(t *testing.T) {
	flapping := strings.Repeat(will(engine.Echo)+wont(engine.Echo), 5000)
	wantEqual(t, "with no data", play(engine.Client, engine.Config{}, nil, flapping).err, engine.ErrFlood)
	prompts := strings.Repeat(will(engine.Echo)+"x"+wont(engine.Echo), 5000)
	wantEqual(t, "between data", play(engine.Client, engine.Config{}, nil, prompts).err, nil)
}

func TestNegotiationIsAnsweredWhileNobodyReads(t *testing.T) {
	near, far := sockets(t)
	conn := open(t, engine.Client, near, engine.Config{})
	send(t, far, "before"+will(engine.Echo)+" after")
	wantRead(t, far, do(engine.Echo))
	wantRead(t, conn, "before after")

	// And again after a Read that has timed out.
	peertest.Check(t, conn.SetReadDeadline(time.Now()))
	if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Fatal(err)
	}
	send(t, far, will(engine.SGA))
	wantRead(t, far, do(engine.SGA))
}

func TestNegotiateReportsRefusalSilenceAndAHangUp(t *testing.T) {
	near, far := sockets(t)
	conn := open(t, engine.Client, near, engine.Config{})
	peertest.Check(t, conn.Request(engine.Remote, engine.Echo, true))
	send(t, far, wont(engine.Echo)+wont(engine.Echo))
	peertest.Check(t, conn.Await(soon(t), func() bool { return !conn.Pending(engine.Remote, engine.Echo) }))
	wantEqual(t, "refused", conn.Enabled(engine.Remote, engine.Echo), false)

	over, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := conn.Negotiate(over, engine.Remote, engine.SGA, true)
	wantEqual(t, "silence", err, context.Canceled)

	wantRead(t, far, do(engine.Echo)+do(engine.SGA))
	far.Close()
	_, err = conn.Negotiate(soon(t), engine.Remote, engine.SGA, true)
	wantEqual(t, "hang-up", err, io.EOF)
}
