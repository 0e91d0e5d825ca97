package engine_test

import (
	"net"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

func dial(t *testing.T, port int) (*engine.Conn, *expect.Session) {
	t.Helper()
	socket, err := net.Dial("tcp", peertest.Address(port))
	peertest.Check(t, err)
	terminal := xterm()
	terminal.Cols = 132 // BusyBox takes a doubled IAC in a size for typed text.
	conn := open(t, engine.Client, socket, engine.Config{Terminal: terminal})
	return conn, expect.New(conn, expect.Options{Enter: func() string { return "\r" }})
}

// converse waits for every other string, and types the next.
func converse(t *testing.T, s *expect.Session, turns ...string) {
	t.Helper()
	for i, turn := range turns {
		if i%2 == 1 {
			peertest.Check(t, s.SendLine(t.Context(), turn))
		} else if _, err := s.Expect(t.Context(), expect.Case{Pattern: expect.Literal(turn)}); err != nil {
			t.Fatal(err)
		}
	}
}

func logIn(t *testing.T, s *expect.Session) {
	t.Helper()
	converse(t, s, "login: ", peertest.Username, "Password: ", peertest.Password, "$ ", "stty size", "24 132\n")
}

func TestInetutilsTelnetd(t *testing.T) {
	t.Parallel()
	conn, s := dial(t, peertest.InetutilsTelnetd(t, peertest.LoginProgram(t)))
	logIn(t, s)
	converse(t, s, "$ ", "echo $TERM-$(stty speed)", "xterm-")
	roundTrip(t, conn)
	peertest.Check(t, conn.SendCommand(engine.AYT))
	converse(t, s, "[Yes]")

	// Its answer to AO is a SYNCH, which must not consume a byte of data.
	peertest.Check(t, conn.SendCommand(engine.AO))
	converse(t, s, "^O") // which it also types
	peertest.Check(t, conn.SendCommand(engine.EL))
	converse(t, s, "", "echo $((6*7))", "echo $((6*7))\n42\n")
}

func TestBusyBoxTelnetd(t *testing.T) {
	t.Parallel()
	conn, s := dial(t, peertest.BusyBoxTelnetd(t, peertest.LoginProgram(t)))
	logIn(t, s)
	peertest.Check(t, conn.SetWindowSize(100, 40))
	converse(t, s, "$ ", "stty size", "40 100\n")
}

func TestFRR(t *testing.T) {
	t.Parallel()
	conn, s := dial(t, peertest.FRR(t, ""))
	converse(t, s, "Password: ", peertest.Password, "r1> ", "show version", "FRRouting")
	wantEqual(t, "echo and NAWS", conn.Enabled(engine.Remote, engine.Echo) && conn.Enabled(engine.Local, engine.NAWS), true)
}
