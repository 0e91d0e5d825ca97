//go:build linux

package server_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

func TestTheOpeningOffersWhatTheManualsList(t *testing.T) {
	wantText(t, shell(t, &server.Login{}).unheard(), "DO TTYPE, DO TSPEED, DO XDISPLOC, DO NEW-ENVIRON, DO OLD-ENVIRON, "+
		"WILL SGA, DO ECHO, DO LINEMODE, DO NAWS, WILL STATUS, DO LFLOW, DO BINARY, WILL ECHO, SB NEW-ENVIRON SEND, DO TIMING-MARK")
}

func TestThePtyIsSetUpForTheClient(t *testing.T) {
	login := &server.Login{Banner: func(c server.Caller) string { return "on " + c.Pty + "\r\n" }}
	c := call(t, serveLogin(t, commands, login), engine.Terminal{
		Type: "XTERM", Cols: 132, Rows: 43, Display: "desk:0.0", Speed: engine.Speed{Transmit: 9600, Receive: 9600},
	})
	pty := c.capture(`on (\S+)\r\n\$ `)
	wantWords(t, c.run("stty -a"), "9600", "132", "43", "icanon", "echo", "isig", "icrnl", "onlcr", "tab3", "-extproc")
	wantWords(t, c.run("echo $TERM $DISPLAY; tty"), "xterm", "desk:0.0", pty)
	wantWords(t, c.run(`set -- $(cat /proc/self/stat); echo leads=$(($6 == $$)) foreground=$(($8 == $$))`), "leads=1", "foreground=1")
	wantWords(t, c.run(`echo masters=$(ls -l /proc/self/fd | grep -c ptmx)`), "masters=0")

	peertest.Check(t, c.conn.SetWindowSize(255, 50))
	wantWords(t, c.run("stty size"), "50 255")
}

// styles are the ways in which a client may work.
var styles = map[string]func(*testing.T) *caller{
	"character": func(t *testing.T) *caller { return shell(t, &server.Login{}) },
	"LINEMODE": func(t *testing.T) *caller {
		return shell(t, &server.Login{LineMode: true}, answering(engine.Linemode, true))
	},
	"kludge":     func(t *testing.T) *caller { return shell(t, &server.Login{LineMode: true}) },
	"local echo": func(t *testing.T) *caller { return shell(t, &server.Login{}, answering(engine.Echo, false)) },
}

func eachStyle(t *testing.T, test func(t *testing.T, c *caller)) {
	for name, connect := range styles {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, connect(t))
		})
	}
}

func TestEnterMayBeSentInFourWays(t *testing.T) {
	eachStyle(t, func(_ *testing.T, c *caller) {
		c.send("echo ready$((0)); head -n 4 | od -An -c | tr -d ' '\r")
		c.until("ready0")
		c.send("a\r\nb\r\x00c\rd\n")
		c.until(`a\nb\nc\nd\n`)
	})
}

func TestCommandsActAsTheirKeys(t *testing.T) {
	eachStyle(t, func(t *testing.T, c *caller) {
		c.conn.Batch(func() {
			peertest.Check(t, c.conn.Post([]byte("wrong")))
			c.command(engine.EL)
			peertest.Check(t, c.conn.Post([]byte("echo $((40+2))x")))
			c.command(engine.EC, engine.NOP, engine.GA, engine.AYT)
		})
		c.until("\r\n[Yes]\r\n")
		wantWords(t, c.run(""), "42")

		c.send("echo ready$((0)); wc -c\r")
		c.until("ready0")
		c.send("abc\rde")
		c.command(engine.EOF, engine.EOF)
		c.until("6\r\n$ ")
	})
}

func TestCommandsRaiseSignals(t *testing.T) {
	eachStyle(t, func(_ *testing.T, c *caller) {
		c.send("echo ready$((0)); while test -t 0; do sleep 0.05 & wait; done\r")
		c.until("ready0")
		for command, want := range map[engine.Command]string{engine.IP: "<INT>", engine.BRK: "<QUIT>", engine.ABORT: "<QUIT>"} {
			c.command(command)
			c.until(want)
			c.awaitMessages("IAC DM")
		}
		c.command(engine.AO)
		c.awaitMessages("IAC DM")
		c.command(engine.SUSP)
		c.until("<TSTP>")
	})
}

func TestAnInterruptOvertakesInputThatIsNotRead(t *testing.T) {
	eachStyle(t, func(_ *testing.T, c *caller) {
		c.send("trap 'echo \"<$((0))>\"; exit' INT; stty -echo; echo ready$((0)); sleep 600 & wait\r")
		c.until("ready0")
		c.send(strings.Repeat("typed ahead\r", 10_000))
		c.command(engine.IP)
		c.until("<0>")
	})
}

func TestEachReadOfTypedAheadLinesGetsOne(t *testing.T) {
	eachStyle(t, func(_ *testing.T, c *caller) {
		c.send("echo $(head -n 1) $(head -n 1) $(wc -l)\rone\rtwo\rthree\r\x04")
		c.until("one two 1\r\n")
	})
}

func TestEveryByteGetsThroughInBinary(t *testing.T) {
	all := make([]byte, 0, 260)
	for b := range 256 {
		all = append(all, byte(b))
	}
	text := strings.Repeat(string(all)+"\r\n\r\x00", 400)
	eachStyle(t, func(t *testing.T, c *caller) {
		c.request(engine.Remote, engine.Binary, true)
		c.send(fmt.Sprintf("stty raw -echo; echo ready$((0)); exec head -c %d\r", len(text)))
		c.until("ready0\n")
		go c.conn.Write([]byte(text)) //nolint:errcheck // What comes back shows the result.
		wantText(t, c.rest(), text)
	})
}

func TestALoneCRIsFollowedByNUL(t *testing.T) {
	c := call(t, serveLogin(t, `printf 'a\rb\n\377\r'`, &server.Login{}), engine.Terminal{})
	wantText(t, c.rest(), "a\r\x00b\r\n\xff\r\x00")
}

func TestAllOutputArrivesBeforeTheClose(t *testing.T) {
	var want strings.Builder
	for i := range 200_000 {
		fmt.Fprint(&want, i+1, "\r\n")
	}
	// The process that is left behind keeps the pty open until that is hung up.
	address := serveLogin(t, `trap '' HUP; exec 3<&0; cat <&3 >/dev/null 2>&1 & seq 200000`, &server.Login{})
	wantText(t, call(t, address, engine.Terminal{}).rest(), want.String())
}

func TestStatusTimingMarkAndFlowControl(t *testing.T) {
	c := shell(t, &server.Login{}, answering(engine.FlowControl, true))
	c.awaitMessages("SB LFLOW ON", "SB LFLOW RESTART-XON")
	c.run("stty -ixon")
	c.awaitMessages("SB LFLOW OFF")
	peertest.Check(t, c.conn.RequestStatus())
	c.request(engine.Remote, engine.TimingMark, true)
	c.awaitMessages("SB STATUS IS DO BINARY, WILL ECHO, WILL SGA, WILL STATUS, DO LFLOW, DO NEW-ENVIRON, SB LFLOW OFF", "WILL TIMING-MARK")
}

func TestAClientThatAgreesToEchoIsTakenFor42BSD(t *testing.T) {
	c := shell(t, &server.Login{}, answering(engine.Echo, true))
	c.awaitMessages("DO ECHO", "DONT ECHO")
	wantText(t, c.run(":"), ":\r\n")
}

// serveOnce serves one client, and reports when its session is over.
func serveOnce(t *testing.T, script string, login *server.Login) (address string, over <-chan struct{}) {
	t.Helper()
	done := make(chan struct{})
	return handle(t, func(s *server.Session) {
		defer close(done)
		running(script, login).ServeTelnet(s)
	}), done
}

func TestTheEndOfASessionLeavesNothingBehind(t *testing.T) {
	const stubborn = "trap '' HUP; "
	for name, c := range map[string]struct {
		prefix string
		end    func(*caller)
	}{
		"a hang-up":      {"", func(c *caller) { c.Close() }},
		"SIGHUP ignored": {stubborn, func(c *caller) { c.Close() }},
		"LOGOUT":         {"", func(c *caller) { c.request(engine.Remote, engine.Logout, true); c.awaitMessages("WILL LOGOUT") }},
		"behind typeahead": {"stty raw -echo; ", func(c *caller) {
			_ = c.conn.SetWriteDeadline(time.Now().Add(300 * time.Millisecond))
			for err := error(nil); err == nil; {
				_, err = c.conn.Write(make([]byte, 1<<20))
			}
			c.Close()
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			address, over := serveOnce(t, c.prefix+`echo "pid $$ $(tty)."; exec sleep 600`, &server.Login{})
			client := call(t, address, engine.Terminal{})
			pid, pty, _ := strings.Cut(client.capture(`pid (.+)\.`), " ")
			before, err := os.Stat(pty)
			peertest.Check(t, err)
			c.end(client)
			<-over
			if _, err := os.Stat("/proc/" + pid); err == nil {
				t.Error("the process is still there")
			}
			// Another session may have been given the name.
			if after, err := os.Stat(pty); err == nil && after.ModTime().Equal(before.ModTime()) {
				t.Errorf("%s is still there", pty)
			}
		})
	}
}

func TestAClientThatAnswersNothingGetsItsPrompt(t *testing.T) {
	t.Parallel()
	for _, answer := range []string{"", "\xff\xfb\x18"} { // nothing, and WILL TTYPE with no type
		socket := dialRaw(t, serveLogin(t, `echo "TERM=$TERM"`, &server.Login{}))
		fmt.Fprint(socket, answer)
		if got, _ := io.ReadAll(socket); !strings.HasSuffix(string(got), "TERM=network\r\n") {
			t.Errorf("got %q", got)
		}
	}
}

func TestTheTimeToLogIn(t *testing.T) {
	t.Parallel()
	const limit = 3 * time.Second
	connect := func(script string, anonymous bool) *caller {
		c := call(t, serveLogin(t, script, &server.Login{Timeout: limit, Anonymous: anonymous}), engine.Terminal{})
		c.until("$ ")
		return c
	}
	anonymous, loggedIn, late := connect(commands, true), connect(`/bin/sh -i; exit`, false), connect(commands, false)
	wantText(t, late.rest(), "\r\ntelnetd: no login within 3s\r\n")
	wantWords(t, anonymous.run("echo $((6*7))")+loggedIn.run("echo $((6*9))"), "42", "54")
}

func TestAProgramThatCannotStartIsReported(t *testing.T) {
	login := &server.Login{Command: func(server.Caller) *exec.Cmd { return exec.Command("/nonexistent") }}
	wantWords(t, call(t, start(t, &server.Server{Handler: login}), engine.Terminal{}).rest(), "cannot start the login program:")
}

// fixedGuard is a Guard that always gives the same answer.
type fixedGuard struct {
	identity server.Identity
	refusal  error
	closed   chan struct{}
}

func (*fixedGuard) Handlers() []engine.Handler { return nil }

func (d *fixedGuard) Admit(context.Context, *engine.Conn) (server.Identity, error) {
	return d.identity, d.refusal
}

func (d *fixedGuard) Close() error {
	close(d.closed)
	return nil
}

func TestAGuardDecidesWhoComesIn(t *testing.T) {
	for want, guard := range map[string]*fixedGuard{
		"-p -h 127.0.0.1 -f ada FILE:x\r\n": {identity: server.Identity{User: "ada", Authorized: true, Env: []string{"CACHE=FILE:x"}}},
		"-p -h 127.0.0.1 -- ada\r\n":        {identity: server.Identity{Principal: "ada@EXAMPLE", User: "ada"}},
		"-p -h 127.0.0.1 -- root\r\n":       {identity: server.Identity{Authorized: true}},
		"\r\ntelnetd: go\\x1b away\r\n":     {refusal: errors.New("go\x1b away")},
	} {
		guard.closed = make(chan struct{})
		address := serveLogin(t, `echo "$@" $CACHE`, &server.Login{Guard: func(*server.Session) server.Guard { return guard }})
		wantText(t, call(t, address, engine.Terminal{Environ: []engine.Variable{{Name: "USER", Value: "root"}}}).rest(), want)
		<-guard.closed
	}
}
