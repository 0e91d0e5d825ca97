package main

import (
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	creack "github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/pty"
)

// talker is one end of a test's dialogue, compared byte for byte.
type talker struct {
	t *testing.T
	*expect.Session
}

func newTalker(t *testing.T, stream io.ReadWriteCloser) talker {
	session := expect.New(stream, expect.Options{Raw: true, Timeout: time.Minute})
	t.Cleanup(func() { session.Close() })
	return talker{t, session}
}

func (k talker) says(text string) {
	k.t.Helper()
	peertest.Check(k.t, k.Send(k.t.Context(), text))
}

// sees waits for each text in turn, and returns what came before the last.
func (k talker) sees(texts ...string) (before string) {
	k.t.Helper()
	for _, text := range texts {
		match, err := k.Expect(k.t.Context(), expect.Case{Pattern: expect.Literal(text)})
		peertest.Check(k.t, err)
		before = match.Before
	}
	return before
}

// gets checks that exactly this comes next.
func (k talker) gets(text string) {
	k.t.Helper()
	if before := k.sees(text); before != "" {
		k.t.Fatalf("got %q before %q", before, text)
	}
}

// person uses a program on a real pty of 100 by 30.
type person struct {
	talker
	cmd    *exec.Cmd
	tty    *os.File
	cooked unix.Termios
}

// homeWith returns a folder that holds files, given as a name and a text in turn.
func homeWith(t *testing.T, files ...string) string {
	t.Helper()
	home := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		peertest.Check(t, os.WriteFile(filepath.Join(home, files[i]), []byte(files[i+1]), 0o600))
	}
	return home
}

func commandAtHome(home string, words ...string) *exec.Cmd {
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = home
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + home, "TERM=xterm", "GORACE=atexit_sleep_ms=0", "GOCOVERDIR=" + os.Getenv("GOCOVERDIR"),
		"TOKEN=private", "TELTOOL_PASSWORD=" + peertest.Password, "TELTOOL_ENABLE=" + peertest.Enable,
	}
	return cmd
}

func sitAt(t *testing.T, home string, words ...string) *person {
	t.Helper()
	master, tty, err := creack.Open()
	peertest.Check(t, err)
	t.Cleanup(func() { tty.Close() })
	master, err = pty.Pollable(master)
	peertest.Check(t, err)
	p := &person{talker: newTalker(t, master), cmd: commandAtHome(home, words...), tty: tty}
	p.resize(100, 30)
	p.cooked = p.termios()
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = tty, tty, tty
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	peertest.Check(t, p.cmd.Start())
	t.Cleanup(func() {
		if p.cmd.ProcessState == nil {
			_ = p.cmd.Process.Kill()
			_ = p.cmd.Wait()
		}
	})
	return p
}

func (p *person) resize(cols, rows int) { peertest.Check(p.t, pty.Resize(p.tty, cols, rows)) }

func (p *person) termios() unix.Termios {
	settings, err := unix.IoctlGetTermios(int(p.tty.Fd()), unix.TCGETS)
	peertest.Check(p.t, err)
	return *settings
}

// orders escapes to the prompt and gives a command.
func (p *person) orders(command string) {
	p.t.Helper()
	p.says("\x1d")
	p.sees("telnet> ")
	p.says(command + "\r")
	p.sees(command + "\r\n")
}

// leaves waits for the program to exit with a status, and checks that it restored the
// terminal.
func (p *person) leaves(status int) {
	p.t.Helper()
	defer time.AfterFunc(time.Minute, func() { _ = p.cmd.Process.Kill() }).Stop()
	_ = p.cmd.Wait()
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Errorf("exit status %d, want %d", got, status)
	}
	if p.termios() != p.cooked {
		p.t.Error("the terminal was not restored")
	}
}

// host is a server whose every byte the test chooses and sees.
type host struct {
	talker
	listener *net.TCPListener
	conn     *net.TCPConn
	port     string
}

func newHost(t *testing.T) *host {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	peertest.Check(t, err)
	t.Cleanup(func() { listener.Close() })
	return &host{talker: talker{t: t}, listener: listener, port: strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)}
}

func (h *host) accept() {
	h.t.Helper()
	peertest.Check(h.t, h.listener.SetDeadline(time.Now().Add(time.Minute)))
	var err error
	h.conn, err = h.listener.AcceptTCP()
	peertest.Check(h.t, err)
	keepUrgentInline(h.t, h.conn)
	h.talker = newTalker(h.t, h.conn)
}

func keepUrgentInline(t *testing.T, conn *net.TCPConn) {
	t.Helper()
	useSocket(t, conn, func(fd int) error { return unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_OOBINLINE, 1) })
}

func useSocket(t *testing.T, conn *net.TCPConn, use func(fd int) error) {
	t.Helper()
	raw, err := conn.SyscallConn()
	peertest.Check(t, err)
	peertest.Check(t, raw.Control(func(fd uintptr) { err = use(int(fd)) }))
	peertest.Check(t, err)
}

// negotiates sends commands, and returns all that the client sent until it had handled them.
func (h *host) negotiates(commands string) string {
	h.t.Helper()
	h.says(commands + "\xff\xfd\xc8") // Option 200 is always refused.
	return h.sees("\xff\xfc\xc8")
}

// What a host says to choose the input mode.
const (
	oldLineMode   = ""
	characterMode = "\xff\xfb\x01\xff\xfb\x03"
	linemode      = "\xff\xfd\x22\xff\xfb\x03\xff\xfa\x22\x01\x03\xff\xf0"
)

// call connects the client, with flags, to a new host that opens as given.
func call(t *testing.T, opening string, flags ...string) (*person, *host) {
	t.Helper()
	h := newHost(t)
	p := sitAt(t, homeWith(t), append(append([]string{"telnet"}, flags...), "127.0.0.1", h.port)...)
	h.accept()
	p.sees("Trying 127.0.0.1...\r\nConnected to 127.0.0.1.\r\nEscape character is '", "'.\r\n")
	h.negotiates(opening)
	return p, h
}

func wantContains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from %q", part, text)
		}
	}
}

func wantLacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in %q", part, text)
		}
	}
}

func readIn(t *testing.T, home, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(home, name))
	peertest.Check(t, err)
	return string(text)
}
