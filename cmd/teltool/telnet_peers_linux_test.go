package main

import (
	"fmt"
	"net"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

// throughTap runs a client against a port, and returns all that it sent once work has ended the session.
func throughTap(t *testing.T, port int, client string, work func(*person)) string {
	t.Helper()
	h := newHost(t)
	p := sitAt(t, homeWith(t), client, "127.0.0.1", h.port)
	h.accept()
	far, err := net.Dial("tcp", peertest.Address(port))
	peertest.Check(t, err)
	var sent strings.Builder
	var relays sync.WaitGroup
	relay := func(from, to net.Conn, tap *strings.Builder) {
		defer to.Close()
		for buffer := make([]byte, 4096); ; {
			n, err := from.Read(buffer)
			tap.Write(buffer[:n])
			if _, _ = to.Write(buffer[:n]); err != nil {
				return
			}
		}
	}
	keepUrgentInline(t, far.(*net.TCPConn))
	relays.Go(func() { relay(h.conn, far, &sent) })
	relays.Go(func() { relay(far, h.conn, new(strings.Builder)) })
	defer relays.Wait()
	defer far.Close()
	work(p)
	p.sees("Connection closed by foreign host.")
	p.leaves(0)
	relays.Wait()
	return sent.String()
}

// summary is what a client sent, without what depends on timing: its data and commands in
// order, its final answer on each option, and its subnegotiations.
type summary struct {
	typed   string
	options map[string]string
}

func summarize(wire string) summary {
	s := summary{options: map[string]string{}}
	var decoder engine.Decoder
	for rest := []byte(wire); len(rest) > 0; {
		var event engine.Event
		switch event, rest = decoder.Next(rest); {
		case event.Kind == engine.DataEvent:
			s.typed += string(event.Data)
		case event.Kind == engine.CommandEvent:
			s.typed += "<" + event.Command.String() + ">"
		case event.Option == engine.Authentication, event.Option == engine.Encrypt: // Ours are on request only.
		case event.Kind == engine.NegotiationEvent:
			s.options[fmt.Sprint(event.Option, " ", event.Command >= engine.DO)] = event.Command.String()
		case event.Option != engine.Linemode:
			s.options["SB "+event.Option.String()] = event.String()
		}
	}
	return s
}

func useShell(p *person) {
	p.sees("box login: ")
	p.says(peertest.Username + "\r")
	p.sees("Password: ")
	p.says(peertest.Password + "\r")
	wantLacks(p.t, p.sees("$ "), peertest.Password)
	p.says("stty sizx\x7fe\r")
	p.sees("\r\n30 100\r\n", "$ ")
	p.says("sh -c 'echo go$((6 * 7)); exec sleep 60'\r")
	p.sees("go42")
	p.says("\x03")
	p.sees("$ ")
	p.says("exit\r")
}

func useFRR(p *person) {
	p.sees("Password: ")
	p.says(peertest.Password + "\r")
	p.sees("r1> ")
	p.says("show verx\x7fsion\r")
	p.sees("FRRouting", "r1> ")
	p.says("list\r")
	p.sees("--More--")
	p.says("q")
	p.sees("r1> ")
	p.says("exit\r")
}

// linemodeServer asks for LINEMODE with an erase key of its own, and repeats two lines, the second typed unseen.
func linemodeServer(t *testing.T) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	srv := &server.Server{Handler: server.HandlerFunc(func(s *server.Session) {
		conn := s.Open(engine.Config{})
		_, _ = conn.Negotiate(s.Context(), engine.Remote, engine.Linemode, true)
		_, _ = conn.NegotiateMode(s.Context(), engine.ModeEdit|engine.ModeTrapSig)
		chars := conn.SpecialChars()
		chars[engine.FuncEraseChar] = engine.SpecialChar{Level: engine.LevelVariable, Value: '#'}
		_ = conn.SetSpecialChars(chars)
		for _, hidden := range []bool{false, true} {
			_, _ = conn.Negotiate(s.Context(), engine.Local, engine.Echo, hidden)
			var word string
			fmt.Fprint(s, "word? ")
			_, _ = fmt.Fscanln(s, &word)
			fmt.Fprintf(s, "[%s]\r\n", strings.ToUpper(word))
		}
	})}
	var serving sync.WaitGroup
	serving.Go(func() { _ = srv.Serve(listener) })
	t.Cleanup(func() { srv.Close(); serving.Wait() })
	return listener.Addr().(*net.TCPAddr).Port
}

func useLinemode(p *person) {
	p.sees("word? ")
	p.says("onx#e\r")
	p.sees("onx\b \be\r\n[ONE]", "word? ")
	p.says("two\n")
	wantLacks(p.t, p.sees("[TWO]"), "two")
}

func TestTelnetAgreesWithInetutilsOnRealServers(t *testing.T) {
	t.Parallel()
	for name, peer := range map[string]struct {
		start func(*testing.T) int
		work  func(*person)
	}{
		"inetutils": {func(t *testing.T) int { return peertest.InetutilsTelnetd(t, peertest.LoginProgram(t)) }, useShell},
		"BusyBox":   {func(t *testing.T) int { return peertest.BusyBoxTelnetd(t, peertest.LoginProgram(t)) }, useShell},
		"FRR":       {func(t *testing.T) int { return peertest.FRR(t, "") }, useFRR},
		"LINEMODE":  {linemodeServer, useLinemode},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			port := peer.start(t)
			ours := summarize(throughTap(t, port, "telnet", peer.work))
			theirs := summarize(throughTap(t, port, peertest.Need(t, "inetutils-telnet", "inetutils-telnet"), peer.work))
			if got, want := fmt.Sprintf("%q", ours), fmt.Sprintf("%q", theirs); got != want {
				t.Errorf("we sent\n%s\nand inetutils\n%s", got, want)
			}
		})
	}
}

func TestTelnetOpensAsInetutilsDoesWhenThePortHasAMinus(t *testing.T) {
	t.Parallel()
	h := newHost(t)
	sitAt(t, homeWith(t), "telnet", "127.0.0.1", "-"+h.port)
	h.accept()
	h.gets("\xff\xfd\x03\xff\xfb\x18\xff\xfb\x1f\xff\xfb\x20\xff\xfb\x21\xff\xfb\x22\xff\xfb\x27\xff\xfd\x05")
}

func TestAnExpectScriptWorksUnchanged(t *testing.T) {
	t.Parallel()
	const script = `set timeout 60
spawn telnet 127.0.0.1 [lindex $argv 0]
expect_after default { exit 1 }
expect "Escape character is '^]'."
expect "login: " { send "alice\r" }
expect "Password: " { send "$env(TELTOOL_PASSWORD)\r" }
expect -ex {$ } { send "expr 6 \\* 7\r" }
expect -re {\n42\r\n} { send "\035" }
expect "telnet> " { send "quit\r" }
expect "Connection closed."
expect eof
exit [lindex [wait] 3]`
	port := peertest.InetutilsTelnetd(t, peertest.LoginProgram(t))
	cmd := commandAtHome(homeWith(t, "login.exp", script), peertest.Need(t, "expect", "expect"), "login.exp", strconv.Itoa(port))
	if said, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, said)
	}
}
