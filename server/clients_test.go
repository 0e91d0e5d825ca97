//go:build linux

package server_test

import (
	"net"
	"os/exec"
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

// realClient runs a telnet client on a terminal of its own.
func realClient(t *testing.T, program string, args ...string) dialogue {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir = peertest.Dir(t)
	cmd.Env = []string{"TERM=xterm", "HOME=" + cmd.Dir}
	process, err := expect.Spawn(peertest.Unprivileged(cmd), 100, 30, expect.Options{})
	peertest.Check(t, err)
	t.Cleanup(func() { process.Close() })
	return dialogue{process.Session, t}
}

func inetutils(t *testing.T, port string) dialogue {
	t.Helper()
	return realClient(t, peertest.Need(t, "inetutils-telnet", "inetutils-telnet"), "-c", "127.0.0.1", port)
}

func servePort(t *testing.T, handler server.Handler) string {
	t.Helper()
	_, port, err := net.SplitHostPort(start(t, &server.Server{Handler: handler}))
	peertest.Check(t, err)
	return port
}

// work logs in and does what a person would. Each line must be shown once, and
// the password never.
func work(t *testing.T, d dialogue, lineMode string) {
	t.Helper()
	d.until("login: ")
	d.send(peertest.Username + "\r")
	wantText(t, d.until("Password: "), peertest.Username+"\n")
	wantText(t, strings.TrimSpace(strings.TrimSuffix(d.run(peertest.Password), "alice@box:~")), "")

	const report = `echo "$TERM $(stty size) é [$LINEMODE]"`
	wantText(t, d.run(report), report+"\nxterm 30 100 é ["+lineMode+"]\nalice@box:~")
	wantWords(t, d.run("echo $((6*7))x\x7f"), "42")

	d.send("stty -icanon -echo; echo key$((0)); head -c 1 | od -An -c; stty icanon echo\r")
	d.until("key0\n")
	d.send("k")
	wantWords(t, d.until("$ "), "k")

	d.send("sh -c 'echo busy$((0)); exec sleep 600'\r")
	d.until("busy0\n")
	d.send("\x03")
	d.until("$ ")
	d.send("echo bye$((0)); exit\r")
	wantWords(t, d.rest(), "bye0")
}

func TestRealClientsInCharacterMode(t *testing.T) {
	for name, connect := range map[string]func(*testing.T, string) dialogue{
		"inetutils": inetutils,
		"BusyBox": func(t *testing.T, port string) dialogue {
			return realClient(t, peertest.Need(t, "busybox-static", "busybox"), "telnet", "127.0.0.1", port)
		},
		"plink": func(t *testing.T, port string) dialogue {
			return realClient(t, peertest.Need(t, "putty-tools", "plink"), "-telnet", "-P", port, "127.0.0.1")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			work(t, connect(t, servePort(t, running("exec "+peertest.LoginProgram(t), &server.Login{}))), "")
		})
	}
}

func TestInetutilsInLinemode(t *testing.T) {
	t.Parallel()
	work(t, inetutils(t, servePort(t, running("exec "+peertest.LoginProgram(t), &server.Login{LineMode: true}))), "real")
}

// The client gives up kludge line mode once it is offered the real one, so it
// is reached through a filter that refuses that on its behalf.
func TestInetutilsInKludgeMode(t *testing.T) {
	t.Parallel()
	address := serveLogin(t, "exec "+peertest.LoginProgram(t), &server.Login{LineMode: true})
	work(t, inetutils(t, servePort(t, server.HandlerFunc(func(s *server.Session) {
		hideLinemode(s.NetConn(), dialRaw(t, address))
	}))), "kludge")
}

func hideLinemode(client, daemon net.Conn) {
	defer daemon.Close()
	go func() {
		defer daemon.Close()
		filter(daemon, client, func(engine.Event) bool { return true })
	}()
	filter(client, daemon, func(event engine.Event) bool {
		if event.Kind == engine.NegotiationEvent && event.Option == engine.Linemode {
			event.Command = engine.WONT
			_, _ = daemon.Write(event.Append(nil))
			return false
		}
		return true
	})
}

// filter copies the events that pass. Urgent data is lost on the way, and with
// it the second half of each SYNCH, so it drops what is left of those.
func filter(to, from net.Conn, passes func(engine.Event) bool) {
	var decoder engine.Decoder
	buffer := make([]byte, 4096)
	for n, err := from.Read(buffer); err == nil; n, err = from.Read(buffer) {
		var passed []byte
		for rest := buffer[:n]; len(rest) > 0; {
			var event engine.Event
			if event, rest = decoder.Next(rest); passes(event) && (event.Kind != engine.CommandEvent || event.Command >= engine.EOF) {
				passed = event.Append(passed)
			}
		}
		_, _ = to.Write(passed)
	}
}
