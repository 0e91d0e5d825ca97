package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

// telnetdSite is a folder in which an unprivileged telnetd can run and write.
type telnetdSite struct {
	*testing.T
	dir, teltool string
}

func newTelnetdSite(t *testing.T) telnetdSite {
	t.Helper()
	t.Parallel()
	built, err := exec.LookPath("teltool") // in a folder that is private
	peertest.Check(t, err)
	s := telnetdSite{T: t, dir: peertest.Dir(t)}
	s.teltool = s.path("teltool")
	peertest.Check(t, os.Link(built, s.teltool))
	return s
}

func (s telnetdSite) path(name string) string { return filepath.Join(s.dir, name) }

func (s telnetdSite) write(name, text string) string {
	s.Helper()
	peertest.Check(s, os.WriteFile(s.path(name), []byte(text), 0o644))
	return s.path(name)
}

func (s telnetdSite) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = s.dir, []string{"PATH=/usr/bin:/bin", "TMPDIR=" + s.dir, "GORACE=atexit_sleep_ms=0"}
	return cmd
}

func (s telnetdSite) telnetd(args ...string) *exec.Cmd {
	return peertest.Unprivileged(s.command(s.teltool, append([]string{"telnetd"}, args...)...))
}

// listen starts a daemon, and returns the address that it announces.
func (s telnetdSite) listen(cmd *exec.Cmd) (address string) {
	s.Helper()
	output, input, err := os.Pipe()
	peertest.Check(s, err)
	defer output.Close() // which the daemon must outlive
	cmd.Stdout, cmd.Stderr = input, input
	peertest.Start(s, cmd)
	input.Close()
	if _, err := fmt.Fscanf(output, "listening on %s\n", &address); err != nil {
		said, _ := io.ReadAll(output)
		s.Fatalf("%v: %s", err, said)
	}
	return address
}

// handOver starts a daemon as inetd does, and returns the client's end.
func (s telnetdSite) handOver(cmd *exec.Cmd) net.Conn {
	s.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(s, err)
	defer listener.Close()
	client := s.dial(listener.Addr().String())
	conn, err := listener.Accept()
	peertest.Check(s, err)
	defer conn.Close()
	socket, err := conn.(*net.TCPConn).File()
	peertest.Check(s, err)
	defer socket.Close()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = socket, socket, socket
	peertest.Start(s, cmd)
	return client
}

func (s telnetdSite) dial(address string) net.Conn {
	s.Helper()
	conn, err := net.Dial("tcp", address)
	peertest.Check(s, err)
	s.Cleanup(func() { conn.Close() })
	return conn
}

// talk starts TELNET on a connection, as ada on a VT100.
func (s telnetdSite) talk(conn net.Conn) *expect.Session {
	terminal := engine.Terminal{Type: "VT100", Environ: []engine.Variable{{Name: "USER", Value: "ada"}}}
	session := expect.New(engine.Client(conn, engine.Config{Terminal: terminal}), expect.Options{Enter: func() string { return "\r" }})
	s.Cleanup(func() { session.Close() })
	return session
}

// converse waits for every other string, and types the next. It returns all that was shown.
func (s telnetdSite) converse(session *expect.Session, turns ...string) (shown string) {
	s.Helper()
	for i, turn := range turns {
		if i%2 == 1 {
			peertest.Check(s, session.SendLine(s.Context(), turn))
			continue
		}
		match, err := session.Expect(s.Context(), expect.Case{Pattern: expect.Literal(turn)})
		peertest.Check(s, err)
		shown += match.Before + match.Text
	}
	return shown
}

// rest returns what is shown until the daemon hangs up.
func (s telnetdSite) rest(session *expect.Session) string {
	s.Helper()
	match, err := session.Expect(s.Context(), expect.Case{Pattern: expect.EOF()})
	peertest.Check(s, err)
	session.Close()
	return match.Before
}

func (s telnetdSite) wantScreen(conn net.Conn, want string) {
	s.Helper()
	if got := s.rest(s.talk(conn)); got != want {
		s.Errorf("the client saw %q, want %q", got, want)
	}
}

func (s telnetdSite) wantIn(text string, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			s.Errorf("%q is not in %q", part, text)
		}
	}
}

func (s telnetdSite) wantExit(cmd *exec.Cmd, want int) {
	s.Helper()
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != want {
		s.Errorf("the daemon ended with %v, want status %d", cmd.ProcessState, want)
	}
}

func (s telnetdSite) read(path string) string {
	s.Helper()
	text, err := os.ReadFile(path)
	peertest.Check(s, err)
	return string(text)
}
