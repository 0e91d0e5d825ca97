//go:build unix

package comport

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func open(t *testing.T, stream net.Conn) (*Port, *engine.Conn) {
	port := new(Port)
	conn := engine.Client(stream, engine.Config{Handlers: []engine.Handler{port.Handler()}})
	t.Cleanup(func() { conn.Close() })
	return port, conn
}

func TestSer2net(t *testing.T) {
	master, device, err := pty.Open()
	peertest.Check(t, err)
	defer master.Close()
	defer device.Close()
	socket, err := net.Dial("tcp", peertest.Address(peertest.Ser2net(t, device.Name())))
	peertest.Check(t, err)
	port, conn := open(t, socket)

	wanted := endpoint.Serial{Baud: 115200, Bits: 8, Parity: 1, Stop: 2, Flow: 2}
	peertest.Check(t, port.Configure(t.Context(), conn, wanted))
	modes := peertest.Output(t, exec.Command("stty", "-a", "-F", device.Name()))
	for _, want := range []string{"speed 115200 baud", " cstopb", " ixon"} {
		if !strings.Contains(modes, want) {
			t.Errorf("want %q in %s", want, modes)
		}
	}
	if got, err := port.Settings(t.Context(), conn); got != wanted || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	peertest.Check(t, port.Set(t.Context(), conn, Break, true))
	peertest.Check(t, port.Set(t.Context(), conn, Break, false))

	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := port.Set(ctx, conn, DTR, true); fault.KindOf(err) != fault.Timeout { // A pty has no such line.
		t.Errorf("got %v", err)
	}
}

// against connects to a server with the given handlers.
func against(t *testing.T, handlers ...engine.Handler) (*Port, *engine.Conn) {
	near, far := net.Pipe()
	server := engine.Server(far, engine.Config{Handlers: handlers})
	t.Cleanup(func() { server.Close() })
	return open(t, near)
}

func TestRefusals(t *testing.T) {
	port, conn := against(t)
	if err := port.Configure(t.Context(), conn, endpoint.Serial{}); err == nil || !strings.Contains(err.Error(), "RFC 2217") {
		t.Errorf("got %v", err)
	}
	port, conn = against(t, engine.Handler{
		Option: engine.ComPort,
		Accept: func(*engine.Conn, engine.Side) bool { return true },
		Receive: func(c *engine.Conn, message []byte) error {
			if message[0] == setBaud {
				message = []byte{setBaud, 0, 0, 0x25, 0x80}
			}
			message[0] += fromServer
			return c.Subnegotiate(engine.ComPort, message)
		},
	})
	if err := port.Configure(t.Context(), conn, endpoint.Serial{Baud: 300}); err == nil || !strings.Contains(err.Error(), "baud 300; it has 9600") {
		t.Errorf("got %v", err)
	}
	peertest.Check(t, port.Set(t.Context(), conn, DTR, false))
	peertest.Check(t, port.Set(t.Context(), conn, RTS, true))
}

func TestASuspendedFlow(t *testing.T) {
	near, far := net.Pipe()
	server := engine.Server(far, engine.Config{Handlers: []engine.Handler{{Option: engine.ComPort, Accept: func(*engine.Conn, engine.Side) bool { return true }}}})
	defer server.Close()
	port, conn := open(t, near)
	peertest.Check(t, port.Configure(t.Context(), conn, endpoint.Serial{}))
	peertest.Check(t, server.Subnegotiate(engine.ComPort, []byte{fromServer + flowSuspend}))
	peertest.Check(t, conn.Await(t.Context(), func() bool { return !port.isResumed() }))

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := port.Set(ctx, conn, DTR, true); err == nil || !strings.Contains(err.Error(), "suspended") {
		t.Errorf("got %v", err)
	}
	peertest.Check(t, conn.SetWriteDeadline(time.Now().Add(20*time.Millisecond)))
	if n, err := conn.Write([]byte("early")); n != 0 || !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("wrote %d bytes, %v", n, err)
	}
	peertest.Check(t, conn.SetWriteDeadline(time.Time{}))
	peertest.Check(t, server.Subnegotiate(engine.ComPort, []byte{fromServer + flowResume}))
	go conn.Write([]byte("later")) //nolint:errcheck // The server's reading shows it.
	got := make([]byte, 5)
	if _, err := io.ReadFull(server, got); string(got) != "later" {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzAnswers(f *testing.F) {
	f.Add([]byte("\x65\x00\x01\xc2\x00"))
	f.Add([]byte("\x69\x0b"))
	f.Add([]byte("\x6b\x00"))
	f.Fuzz(func(t *testing.T, message []byte) {
		port, conn := against(t)
		peertest.Check(t, port.receive(conn, message))
		for topic := range port.answers {
			if topic.command < setBaud || topic.command > setControl || topic.line != 0 && topic.line.String() == "" {
				t.Errorf("an answer about %+v", topic)
			}
		}
	})
}
