package host

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func open(t *testing.T) *Pty {
	t.Parallel()
	p, err := Open()
	peertest.Check(t, err)
	t.Cleanup(p.Close)
	return p
}

// run runs a shell script to its end. It calls whenReady once the script has printed "ready".
func run(ctx context.Context, t *testing.T, p *Pty, script string, whenReady func()) (output string, state *os.ProcessState) {
	cmd := exec.Command("sh", "-c", script)
	peertest.Unprivileged(cmd)
	program, err := p.Start(cmd)
	peertest.Check(t, err)
	ended := make(chan *os.ProcessState)
	go func() {
		state, _ := program.Wait(ctx) // The error is about utmp, in which it has no record.
		ended <- state
	}()
	var printed bytes.Buffer
	peertest.Check(t, p.Pump(func(packet Packet) error {
		if printed.Write(packet.Output); whenReady != nil && strings.Contains(printed.String(), "ready\r\n") {
			whenReady()
			whenReady = nil
		}
		return nil
	}))
	return printed.String(), <-ended
}

func endingSignal(state *os.ProcessState) syscall.Signal {
	return state.Sys().(syscall.WaitStatus).Signal()
}

func atOnce() bool { return true }

func TestProgramHasTheTerminal(t *testing.T) {
	p := open(t)
	p.Resize(132, 43)
	p.Change(func(m *Modes) { m.SetSpeed(9600) })
	output, state := run(t.Context(), t, p, `stty size; stty speed; echo ready; read -r name; echo "hello $name"; exit 3`, func() {
		p.Type([]byte("ada\r"), atOnce)
	})
	if want := "43 132\r\n9600\r\nready\r\nada\r\nhello ada\r\n"; output != want || state.ExitCode() != 3 {
		t.Errorf("got %q and %v; want %q and 3", output, state, want)
	}
}

func TestAllOutputArrivesThoughTheProgramHasEnded(t *testing.T) {
	output, _ := run(t.Context(), t, open(t), "yes line | head -n 50000", nil)
	if want := strings.Repeat("line\r\n", 50000); output != want {
		t.Errorf("got %d bytes, want %d", len(output), len(want))
	}
}

func TestModesFollowTheProgram(t *testing.T) {
	p := open(t)
	if m := p.Modes(); !m.Canonical() || !m.Echo() || !m.Signals() || !m.FlowControl() {
		t.Errorf("a new terminal is not cooked: %+v", m)
	}
	run(t.Context(), t, p, "stty raw -echo intr undef", nil)
	if m := p.Modes(); m.Canonical() || m.Echo() || m.Signals() || m.FlowControl() || m.Is(0, syscall.VINTR) {
		t.Errorf("it is not raw: %+v", m)
	}
}

func TestSignalReachesTheForegroundJob(t *testing.T) {
	p := open(t)
	_, state := run(t.Context(), t, p, "trap 'exit 7' INT; echo ready; while :; do :; done", func() { p.Signal(syscall.SIGINT) })
	if state.ExitCode() != 7 {
		t.Errorf("it ended with %v", state)
	}
}

func TestProgramThatIgnoresTheHangUpIsKilled(t *testing.T) {
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	if _, state := run(ctx, t, open(t), "trap '' HUP; echo ready; exec sleep 60", hangUp); endingSignal(state) != syscall.SIGKILL {
		t.Errorf("it ended with %v", state)
	}
}

func TestUnreadInput(t *testing.T) {
	p := open(t)
	p.Change(func(m *Modes) { m.SetEcho(false) })
	if !p.Type([]byte("line\r"), atOnce) || p.AwaitRead(atOnce) {
		t.Error("a line that nobody has read is not waiting")
	}
	if p.DiscardInput(); !p.AwaitRead(atOnce) {
		t.Error("it still waits after it was discarded")
	}
	if p.Type(bytes.Repeat([]byte("line\r"), 1<<18), atOnce) {
		t.Error("the queue took more than it can hold")
	}
}
