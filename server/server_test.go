package server_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

const testTimeout = 30 * time.Second

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func quiet() *slog.Logger { return slog.New(slog.DiscardHandler) }

// start serves until the test ends, and returns the address.
func start(t testing.TB, srv *server.Server) string {
	t.Helper()
	if srv.Logger == nil {
		srv.Logger = quiet()
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	served := make(chan error, 1)
	go func() { served <- srv.Serve(listener) }()
	t.Cleanup(func() {
		peertest.Check(t, errors.Join(srv.Close(), srv.Shutdown(context.Background())))
		if err := <-served; !errors.Is(err, server.ErrServerClosed) {
			t.Errorf("Serve returned %v", err)
		}
	})
	return listener.Addr().String()
}

func handle(t testing.TB, handler server.HandlerFunc) string {
	t.Helper()
	return start(t, &server.Server{Handler: handler})
}

func dialRaw(t testing.TB, address string) net.Conn {
	t.Helper()
	socket, err := net.Dial("tcp", address)
	peertest.Check(t, err)
	t.Cleanup(func() { socket.Close() })
	return socket
}

func dial(t testing.TB, address string) *engine.Conn {
	t.Helper()
	conn := engine.Client(dialRaw(t, address), engine.Config{Terminal: engine.Terminal{Type: "vt100", Cols: 90, Rows: 30}})
	t.Cleanup(func() { conn.Close() })
	peertest.Check(t, conn.SetReadDeadline(time.Now().Add(testTimeout)))
	return conn
}

func wantRead(t testing.TB, conn io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if n, err := io.ReadFull(conn, got); string(got[:n]) != want {
		t.Fatalf("read %q (%v), want %q", got[:n], err, want)
	}
}

// wantRest reads until the server hangs up.
func wantRest(t testing.TB, conn io.Reader, want string) {
	t.Helper()
	if got, err := io.ReadAll(conn); string(got) != want || err != nil {
		t.Fatalf("read %.80q (%d bytes, %v), want %.80q", got, len(got), err, want)
	}
}

func echo(s *server.Session) {
	fmt.Fprint(s, "hi")
	_, _ = io.CopyBuffer(s, s, make([]byte, 64))
}

func TestEveryKindOfEnterIsOneNewline(t *testing.T) {
	conn := dial(t, handle(t, echo))
	fmt.Fprint(conn, "a\r\nb\r\x00c\nd\r")
	wantRead(t, conn, "hia\nb\nc\nd\n")
	fmt.Fprint(conn, "\ne\xff")
	wantRead(t, conn, "e\xff")
}

func TestAYTAndLogoutNeedNoReader(t *testing.T) {
	conn := dial(t, handle(t, func(s *server.Session) { <-s.Context().Done() }))
	peertest.Check(t, conn.SendCommand(engine.AYT))
	wantRead(t, conn, "\r\n[Yes]\r\n")
	peertest.Check(t, conn.Request(engine.Remote, engine.Logout, true))
	wantRest(t, conn, "")
	if !conn.Enabled(engine.Remote, engine.Logout) {
		t.Error("the server hung up without WILL LOGOUT")
	}
}

func TestTerminalDoesNotWaitForEverForASilentClient(t *testing.T) {
	t.Parallel()
	address := handle(t, func(s *server.Session) { fmt.Fprintf(s, "[%s %d]", s.Terminal().Type, s.Terminal().Cols) })
	if got, _ := io.ReadAll(dialRaw(t, address)); !bytes.HasSuffix(got, []byte("[ 0]")) {
		t.Errorf("got %q", got)
	}
}

func TestAllOutputArrivesThoughInputIsLeftUnread(t *testing.T) {
	output := strings.Repeat("0123456789abcde\n", 200_000)
	conn := dial(t, handle(t, func(s *server.Session) { fmt.Fprint(s, output) }))
	go fmt.Fprint(conn, output[:400_000])
	wantRest(t, conn, output)
}

func TestAPanicCostsOneConnection(t *testing.T) {
	var log bytes.Buffer
	srv := &server.Server{Logger: slog.New(slog.NewTextHandler(&log, nil)), Handler: server.HandlerFunc(func(s *server.Session) {
		fmt.Fprint(s, "before")
		panic("oops")
	})}
	address := start(t, srv)
	for range 2 {
		conn := dial(t, address)
		wantRest(t, conn, "before")
		conn.Close()
	}
	peertest.Check(t, srv.Shutdown(t.Context()))
	if strings.Count(log.String(), "panic=oops") != 2 {
		t.Errorf("the log says %s", &log)
	}
}

func TestLimitsOnConnections(t *testing.T) {
	for want, srv := range map[string]*server.Server{
		"Refused: too many connections.\r\n":                   {MaxConns: 2},
		"Refused: too many connections from this address.\r\n": {MaxConnsPerAddr: 2},
	} {
		srv.Handler = server.HandlerFunc(echo)
		address := start(t, srv)
		wantRead(t, dial(t, address), "hi")
		wantRead(t, dial(t, address), "hi")
		wantRest(t, dial(t, address), want)
	}
}

func TestAPlaceIsFreeAgainAfterItsSession(t *testing.T) {
	srv := &server.Server{MaxConns: 1}
	for range 3 {
		near, far := net.Pipe()
		far.Close()
		peertest.Check(t, srv.ServeConn(near))
	}
}

func TestAClientThatStopsReadingIsDropped(t *testing.T) {
	failure := make(chan error)
	dialRaw(t, start(t, &server.Server{WriteTimeout: 50 * time.Millisecond, Handler: server.HandlerFunc(func(s *server.Session) {
		var err error
		for err == nil {
			_, err = s.Write(make([]byte, 1<<20))
		}
		failure <- err
	})}))
	if err := <-failure; !errors.Is(err, engine.ErrBacklog) {
		t.Errorf("got %v", err)
	}
}

func TestDeadlinesAndCloseInterruptTheHandler(t *testing.T) {
	wantRest(t, dial(t, handle(t, func(s *server.Session) {
		_ = s.SetReadDeadline(time.Now())
		_, err := s.Read(make([]byte, 1))
		fmt.Fprint(s, errors.Is(err, os.ErrDeadlineExceeded))
		_ = s.SetReadDeadline(time.Time{})
		go s.Close()
		if _, err := s.Read(make([]byte, 1)); !errors.Is(err, net.ErrClosed) {
			t.Errorf("after Close, Read returned %v", err)
		}
	})), "true")
}

func TestOpenAfterCloseGivesAConnectionThatEnds(t *testing.T) {
	ended := make(chan struct{})
	conn := dial(t, handle(t, func(s *server.Session) {
		s.Close()
		s.Conn()
		<-s.Open(engine.Config{}).Done()
		close(ended)
	}))
	wantRest(t, conn, "")
	conn.Close()
	<-ended
}

func TestShutdownWaitsForHandlersAndThenDropsThem(t *testing.T) {
	srv := &server.Server{Handler: server.HandlerFunc(echo)}
	conn := dial(t, start(t, srv))
	wantRead(t, conn, "hi")
	ctx, giveUp := context.WithCancel(t.Context())
	result := make(chan error)
	go func() { result <- srv.Shutdown(ctx) }()
	fmt.Fprint(conn, "still served")
	wantRead(t, conn, "still served")
	giveUp()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("Shutdown returned %v", err)
	}
	<-conn.Done()
}

// BenchmarkIdleSession reports the heap and stack that a waiting client costs.
func BenchmarkIdleSession(b *testing.B) {
	const clients = 5000
	inUse := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapInuse + stats.StackInuse)
	}
	for b.Loop() {
		address, before := handle(b, echo), inUse()
		for range clients {
			_, err := dialRaw(b, address).Read(make([]byte, 1))
			peertest.Check(b, err)
		}
		b.ReportMetric((inUse()-before)/clients, "B/session")
	}
}
