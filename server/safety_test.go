//go:build linux

package server_test

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

// Each test here is about a kind of fault that other telnet daemons have had.

func environ(pairs ...string) (variables []engine.Variable) {
	for i := 0; i < len(pairs); i += 2 {
		variables = append(variables, engine.Variable{Name: pairs[i], Value: pairs[i+1]})
	}
	return variables
}

func TestNoUserNameOrTerminalBecomesAnOption(t *testing.T) {
	address := serveLogin(t, `printf '[%s]' "$@" "$TERM"`, &server.Login{})
	for _, text := range []string{"-f root", "-froot", "--", "a -f root", "a\n", "a\x00b", "../x", ".", "A=b", "é", "$", strings.Repeat("a", 256)} {
		c := call(t, address, engine.Terminal{Type: text, Environ: environ("USER", text, "TERM", text)})
		wantText(t, c.rest(), "[-p][-h][127.0.0.1][network]")
	}
	c := call(t, address, engine.Terminal{Type: "IBM-3278-2", Environ: environ("USER", "a.b-c_d@e$")})
	wantText(t, c.rest(), "[-p][-h][127.0.0.1][--][a.b-c_d@e$][ibm-3278-2]")
}

func TestTheProgramGetsOnlyAllowedVariables(t *testing.T) {
	t.Setenv("DAEMONS_OWN", "x")
	login := &server.Login{AcceptEnv: []string{"APP_*"}, Command: func(server.Caller) *exec.Cmd { return peertest.Unprivileged(exec.Command("/usr/bin/env")) }}
	c := call(t, start(t, &server.Server{Handler: login}), engine.Terminal{Environ: environ(
		"LD_PRELOAD", "x.so", "LD_LIBRARY_PATH", "lib", "CREDENTIALS_DIRECTORY", "x", "TERMCAP", "x", "PATH", "x", "USER", "ada",
		"LANG", "de_DE.UTF-8", "LC_ALL", "../../x", "DISPLAY", "desk:0", "APP_HOME", "/a b", "APP_BELL", "\a", "APP_A=B", "x",
	)})
	wantText(t, c.rest(), "TERM=network\r\nDISPLAY=desk:0\r\nLANG=de_DE.UTF-8\r\nAPP_HOME=/a b\r\n")
	for _, name := range []string{"APP_HOME", "TERMCAP", "CREDENTIALS_DIRECTORY"} {
		if value, ok := os.LookupEnv(name); ok && (value == "x" || value == "/a b") {
			t.Errorf("%s has reached the daemon's own environment", name)
		}
	}
}

// refusals lets a raw client start at once: WONT TTYPE, TSPEED, XDISPLOC, both ENVIRONs and NAWS.
const refusals = "\xff\xfc\x18\xff\xfc\x20\xff\xfc\x23\xff\xfc\x27\xff\xfc\x24\xff\xfc\x1f"

// afterJunk sends junk and then a line, and returns all that the server sends.
func afterJunk(t *testing.T, junk string) string {
	t.Helper()
	socket := dialRaw(t, serveLogin(t, `read -r line; echo "<$line>"`, &server.Login{LineMode: true}))
	peertest.Check(t, socket.SetDeadline(time.Now().Add(testTimeout)))
	go io.WriteString(socket, junk+refusals+"\xff\xfc\x22\xff\xfc\x06ok\r\n") //nolint:errcheck // The answer shows the result.
	got, _ := io.ReadAll(socket)
	return string(got)
}

func TestJunkBeforeTheSessionDoesNoHarm(t *testing.T) {
	var commands, triplets []byte
	for code := range 256 {
		if command := engine.Command(code); command < engine.SB && command != engine.EOF {
			commands = append(commands, 0xff, byte(code))
		}
		triplets = append(triplets, byte(code), 2, 1)
	}
	message := func(option engine.Option, payload string) string {
		return string(engine.Event{Kind: engine.SubnegotiationEvent, Option: option, Data: []byte(payload)}.Append(nil))
	}
	for name, junk := range map[string]string{
		"every command":               string(commands),
		"SLC for every function code": "\xff\xfb\x22" + message(engine.Linemode, "\x03"+strings.Repeat(string(triplets), 80)),
		"a message that is too long":  "\xff\xfb\x27" + message(engine.NewEnviron, "\x00\x00USER\x01"+strings.Repeat("x", 1<<20)),
		"options that are not agreed": "\xff\xfb\x8c" + message(140, "typed\r\n") + message(engine.Encrypt, "\x07"+strings.Repeat("k", 9000)),
	} {
		if got := afterJunk(t, junk); !strings.HasSuffix(got, "<ok>\r\n") || len(got) > 2000 {
			t.Errorf("%s: got %.300q (%d bytes)", name, got, len(got))
		}
	}
}

func TestEndlessNegotiationIsCutOff(t *testing.T) {
	if got := afterJunk(t, strings.Repeat("\xff\xfd\x00\xff\xfe\x00", 50_000)); strings.Contains(got, "<ok>") || len(got) > 30_000 {
		t.Errorf("got %d bytes", len(got))
	}
}

func TestEveryAYTIsAnsweredThoughTheClientReadsLate(t *testing.T) {
	const questions = 200_000
	near, far := net.Pipe() // which holds nothing itself
	srv := &server.Server{Handler: running("exec cat", &server.Login{MaxBacklog: 256 << 10}), Logger: quiet()}
	served := make(chan error)
	go func() { served <- srv.ServeConn(near) }()

	unsent := []byte(refusals + strings.Repeat("\xff\xf6", questions))
	peertest.Check(t, far.SetWriteDeadline(time.Now().Add(300*time.Millisecond)))
	n, _ := far.Write(unsent)
	if n > 100<<10 {
		t.Errorf("the server took %d bytes while its answers could not leave", n)
	}
	peertest.Check(t, far.SetDeadline(time.Now().Add(testTimeout)))
	go far.Write(unsent[n:]) //nolint:errcheck // The answers show the result.
	for answers, buffer := 0, make([]byte, 64<<10); answers < questions; {
		n, err := far.Read(buffer)
		peertest.Check(t, err)
		answers += bytes.Count(buffer[:n], []byte("Y"))
	}
	far.Close()
	peertest.Check(t, <-served)
}

func TestUrgentDataDoesNotGarbleOutput(t *testing.T) {
	c := call(t, serveLogin(t, `exec tr '\0' '\377' </dev/zero`, &server.Login{}), engine.Terminal{})
	buffer := make([]byte, 64<<10)
	for range 50 {
		c.command(engine.AO)
		n, err := io.ReadAtLeast(c.conn, buffer, 8<<10)
		peertest.Check(t, err)
		if other := bytes.Trim(buffer[:n], "\xff\x00"); len(other) > 0 {
			t.Fatalf("got %.100q", other)
		}
	}
	_, heard, _ := strings.Cut(c.unheard(), "DO TIMING-MARK")
	wantText(t, strings.ReplaceAll(heard, ", IAC DM", ""), "")
}

func TestAClientThatStopsReadingCostsOneSession(t *testing.T) {
	ended := make(chan struct{}, 2)
	login := running(`read -r line; eval "$line"`, &server.Login{})
	address := start(t, &server.Server{WriteTimeout: 500 * time.Millisecond, Handler: server.HandlerFunc(func(s *server.Session) {
		login.ServeTelnet(s)
		ended <- struct{}{}
	})})
	other := call(t, address, engine.Terminal{})
	fmt.Fprint(dialRaw(t, address), refusals+"exec cat /dev/zero\r\n")
	<-ended
	other.send("echo $((6*7))\r")
	wantWords(t, other.rest(), "42")
}

func TestAPanicWhileRelayingCostsOneSession(t *testing.T) {
	address := serveLogin(t, commands, &server.Login{Trace: func(_ *server.Session, topic, line string) {
		if topic == "ptydata" && line == "21" {
			panic("oops")
		}
	}})
	victim, other := call(t, address, engine.Terminal{}), call(t, address, engine.Terminal{})
	victim.until("$ ")
	victim.send("!")
	victim.rest()
	other.until("$ ")
	wantWords(t, other.run("echo $((6*7))"), "42")
}
