package main

import (
	"bytes"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/peertest"
)

func TestTelnetRestoresTheTerminalOnEveryWayOut(t *testing.T) {
	t.Parallel()
	signal := func(signal syscall.Signal) func(*person, *host) int {
		return func(p *person, _ *host) int {
			peertest.Check(p.t, p.cmd.Process.Signal(signal))
			return 128 + int(signal)
		}
	}
	for name, leave := range map[string]func(*person, *host) int{
		"quit":    func(p *person, _ *host) int { p.orders("q"); p.sees("Connection closed.\r\n"); return 0 },
		"EOF":     func(p *person, _ *host) int { p.says("\x1d\x04"); return 0 },
		"hang-up": func(p *person, h *host) int { h.Close(); p.sees("Connection closed by foreign host.\r\n"); return 0 },
		"error": func(p *person, h *host) int {
			h.says(strings.Repeat("\xff\xfe\xc8", 5000))
			p.sees("negotiates without end")
			return 1
		},
		"SIGTERM": signal(syscall.SIGTERM), "SIGHUP": signal(syscall.SIGHUP), "SIGINT": signal(syscall.SIGINT), "SIGQUIT": signal(syscall.SIGQUIT),
		"SIGTERM at the prompt": func(p *person, h *host) int {
			p.says("\x1d")
			p.sees("telnet> ")
			return signal(syscall.SIGTERM)(p, h)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, h := call(t, characterMode)
			if p.termios() == p.cooked {
				t.Error("the terminal is not raw")
			}
			p.leaves(leave(p, h))
		})
	}
}

func TestTelnetSuspendsAndLendsTheTerminal(t *testing.T) {
	t.Parallel()
	h := newHost(t)
	p := sitAt(t, homeWith(t), "env", "PS1=sh% ", "sh", "-i") // This shell does not restore the terminal itself.
	p.says("telnet -r 127.0.0.1 " + h.port + "\r")
	h.accept()
	p.sees("Escape character is '~'.")
	h.negotiates(characterMode + "\xff\xfd\x1f")
	for i, keys := range []string{"~\x1a", "~\x1dz\r"} {
		p.says(keys)
		p.sees("Stopped", "sh% ")
		if p.termios() != p.cooked {
			t.Error("the terminal was not restored")
		}
		p.resize(50+i, 20)
		p.says("fg\r")
		h.gets("\xff\xfa\x1f\x00" + string(rune(50+i)) + "\x00\x14\xff\xf0")
		p.says("a\x03\r")
		h.gets("a\x03\r\x00")
	}
	p.says("~\x1d!echo ready$((6 * 7)); read word; echo got $word\r")
	p.sees("ready42")
	p.says("it\r")
	p.sees("got it")
	h.says("back")
	p.sees("back")
	p.says("~.")
	p.sees("Connection closed.", "sh% ")
}

func TestTelnetEscapesFromAFlood(t *testing.T) {
	t.Parallel()
	p, h := call(t, characterMode)
	flooded := make(chan struct{})
	go func() { // It never reads, and ends when the client has gone.
		defer close(flooded)
		for lines := bytes.Repeat([]byte("flood\r\n"), 9000); ; {
			if _, err := h.conn.Write(lines); err != nil {
				return
			}
		}
	}()
	p.sees("flood")
	p.says("\x1d")
	p.sees("telnet> ")
	p.says("close\r")
	p.gets("close\r\nConnection closed.\r\ntelnet> ")
	<-flooded
}

func TestTelnetPromptEditsAndRemembers(t *testing.T) {
	t.Parallel()
	p := sitAt(t, homeWith(t), "teltool", "telnet")
	p.sees("telnet> ")
	p.says("bogus\x03togle crlx\x7ff\x01\x06\x06\x06g\r")
	p.sees("^C", "Will send carriage returns")
	p.says("\x1b[A\r")
	p.sees("Won't send carriage returns")
	p.says("z\r")
	p.sees("?No shell with job control")
	h := newHost(t)
	p.says("open\r127.0.0.1 " + h.port + " -l bob\rtyped ahead\r")
	h.accept()
	h.gets("typed ahead\r\n")
	wantContains(t, h.negotiates("\xff\xfd\x27\xff\xfa\x27\x01\xff\xf0"), "USER\x01bob")
	p.orders("s")
	p.gets(`?Ambiguous command "s"; choose from send, set, skey, slc, status` + "\r\ntelnet> ")
	p.says("logout\r")
	h.gets("\xff\xfd\x12")
}

func TestTelnetFlagsActOnTheWire(t *testing.T) {
	t.Parallel()
	const askByName = "\xff\xfd\x27\xff\xfa\x27\x01\x00USER\x03TOKEN\x03HOME\xff\xf0"
	for flags, want := range map[string][2]string{ // what is typed, and all that is sent
		"-8":              {"\r", "\xff\xfd\x00\xff\xfb\x00"},
		"-L":              {"\r", "\xff\xfb\x00"},
		"-E":              {"\x1d\r", "\x1d\r\n"},
		"-e ^A":           {"\x1d\x01send nop\r", "\x1d\xff\xf1"},
		"-r -e %":         {"~.\r%%\r", "~.\r\n%\r\n"},
		"--enter cr":      {"a\r", "a\r"},
		"--encoding gbk":  {"中\r", "\xd6\xd0\r\n"},
		"--transport tcp": {"\xff\r", "\xff\r\n"},
	} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			h := newHost(t)
			p := sitAt(t, homeWith(t), strings.Fields("telnet "+flags+" 127.0.0.1 "+h.port)...)
			h.accept()
			p.sees("Escape character")
			p.says(want[0])
			h.gets(want[1])
		})
	}
	for flags, user := range map[string]string{"-4": "", "-a -K": "", "-lbob": "\x01bob"} {
		_, h := call(t, "", strings.Fields(flags)...)
		wantContains(t, h.negotiates(askByName), "\x27\x00\x00USER"+user+"\x03TOKEN\x03HOME\xff\xf0")
	}
	if _, h := call(t, "", "-b", "127.0.0.9"); h.conn.RemoteAddr().(*net.TCPAddr).IP.String() != "127.0.0.9" {
		t.Errorf("-b: the call came from %v", h.conn.RemoteAddr())
	}
}

func TestTelnetFollowsTheWindow(t *testing.T) {
	t.Parallel()
	p, h := call(t, "")
	wantContains(t, h.negotiates("\xff\xfd\x1f"), "\xff\xfa\x1f\x00\x64\x00\x1e\xff\xf0")
	p.resize(255, 40)
	h.gets("\xff\xfa\x1f\x00\xff\xff\x00\x28\xff\xf0")
}

func TestTelnetHoldsOutputWhileStopped(t *testing.T) {
	t.Parallel()
	p, h := call(t, "\xff\xfb\x03\xff\xfd\x21") // The client echoes, which shows the order.
	for _, restart := range []func(){
		func() { p.says("\x11") },
		func() { h.says("\xff\xfa\x21\x00\xff\xf0") },
	} {
		p.says("\x13a")
		h.gets("a")
		h.says("held")
		h.negotiates("")
		p.says("b")
		h.gets("b")
		restart()
		p.gets("abheld")
	}
}

func TestTelnetSendsSynchAsUrgentData(t *testing.T) {
	t.Parallel()
	p, h := call(t, characterMode)
	p.orders("send synch")
	useSocket(t, h.conn, func(fd int) error {
		for {
			n, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLPRI}}, 60_000)
			if n == 0 {
				return os.ErrDeadlineExceeded
			} else if !errors.Is(err, unix.EINTR) {
				return err
			}
		}
	})
	h.gets("\xff\xf2")
}

func TestTelnetSendsWhatWasTypedBeforeTheHostChoseAMode(t *testing.T) {
	t.Parallel()
	p, h := call(t, oldLineMode)
	p.says("ali")
	p.gets("ali")
	h.says(characterMode + "login: ")
	h.sees("ali")
}

func TestTelnetrc(t *testing.T) {
	t.Parallel()
	h := newHost(t)
	rc := "  send nop\n# comment\nother send ip\n\nDEFAULT environ define TERM vt52\n\tsett x\n127.0.0.1\n set escape ^A\n open other\n send ayt\n127.0.0.1:1 send ao\n"
	home := homeWith(t, ".telnetrc", rc)
	p := sitAt(t, home, "telnet", "-n", "trace", "127.0.0.1", h.port)
	h.accept()
	got := h.negotiates("\xff\xfd\x18\xff\xfa\x18\x01\xff\xf0") // sent before the file is read
	if want := "\xff\xf6\xff\xfb\x18\xff\xfa\x18\x00vt52\xff\xf0"; got != want {
		t.Errorf("sent %q, want %q", got, want)
	}
	p.sees(".telnetrc:1: The command comes before", `.telnetrc:6: Invalid command "sett"`, ".telnetrc:9: Already connected", "Escape character is '^A'.")
	p.says("\x01set options\r\x01send ga\r\x01quit\r")
	p.leaves(0)
	if trace := readIn(t, home, "trace"); trace != "SENT IAC GA\n" {
		t.Errorf("the trace is %q", trace)
	}
}

func TestTelnetrcThatIsOddIsReported(t *testing.T) {
	t.Parallel()
	for rc, want := range map[string]string{
		strings.Repeat("\n", 1<<20+1): "larger than the limit of 1 MiB",
		"# caf\xe9\n":                 "read as Windows-1252",
	} {
		h := newHost(t)
		p := sitAt(t, homeWith(t, ".telnetrc", rc), "telnet", "127.0.0.1", h.port)
		h.accept()
		p.sees(want, "Escape character is '^]'.")
		p.says("\x1dquit\r")
		p.leaves(0)
	}
}

func TestTelnetKeepsTheOutputAfterPipedInputEnds(t *testing.T) {
	t.Parallel()
	start := func(flags ...string) (*host, func() string) {
		h := newHost(t)
		cmd := commandAtHome(homeWith(t), append([]string{"telnet", "127.0.0.1", h.port}, flags...)...)
		var stdout strings.Builder
		cmd.Stdin, cmd.Stdout = strings.NewReader("GET /\r\n\x03\xff\nend"), &stdout
		peertest.Check(t, cmd.Start())
		h.accept()
		h.gets("GET /\r\n\x03\xff\xff\r\nend")
		return h, func() string { peertest.Check(t, cmd.Wait()); return stdout.String() }
	}
	h, output := start("--linger", "1m")
	h.negotiates("") // So the client has not even shut its half.
	h.says(strings.Repeat("line\r\n", 50_000))
	h.Close()
	if got := strings.Count(output(), "line\n"); got != 50_000 {
		t.Errorf("%d lines came out", got)
	}

	h, output = start("--linger", "10ms")
	if _, err := io.ReadAll(h.conn); err != nil {
		t.Errorf("a silent host was not told of the end: %v", err)
	}
	output()
}

func TestTelnetSourceRoutes(t *testing.T) {
	t.Parallel()
	if os.Geteuid() != 0 {
		t.Skip("only root may set a source route")
	}
	// A private network namespace has only loopback, and can be set to drop source routes and
	// then to accept them.
	const script = `allow() { (cd /proc/sys/net/ipv4/conf && echo $1 | tee all/accept_source_route lo/accept_source_route lo/route_localnet lo/accept_local >/dev/null); }
ip link set lo up && allow 0 || exit 77
teltool serve hello.lua --listen 127.0.0.1:2323 >listening & trap "kill $!" EXIT
read -r line <listening
telnet --timeout 0.2 @127.0.0.1@127.0.0.1 2323 </dev/null
allow 1
for route in @127.0.0.2@127.0.0.1 '!@127.0.0.2@127.0.0.3@127.0.0.1'; do telnet "$route" 2323 </dev/null; done`
	peertest.Need(t, "iproute2", "ip")
	home := homeWith(t, "hello.lua", `return function(s) s:sendline("hello") end`)
	peertest.Check(t, unix.Mkfifo(home+"/listening", 0o600))
	cmd := commandAtHome(home, "sh", "-c", script)
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	said, _ := cmd.CombinedOutput()
	if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() == 77 {
		t.Skip("this system gives no network namespace")
	}
	if strings.Count(string(said), "hello") != 2 || strings.Count(string(said), "no answer") != 1 {
		t.Errorf("%s", said)
	}
}
