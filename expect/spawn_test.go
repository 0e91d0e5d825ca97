//go:build unix

package expect_test

import (
	"os/exec"
	"syscall"
	"testing"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

func spawn(t *testing.T, script string) *expect.Process {
	t.Helper()
	p, err := expect.Spawn(peertest.Unprivileged(exec.Command("/bin/sh", "-c", script)), 100, 30, expect.Options{})
	peertest.Check(t, err)
	t.Cleanup(func() { p.Close() })
	return p
}

func TestSpawnGivesATerminalAndAStatus(t *testing.T) {
	p := spawn(t, `stty size; read -r word; echo "got $word"; exit 3`)
	wantMatch(t, p.Session, expect.Match{Text: "30 100\n"}, literal("30 100\n"))
	peertest.Check(t, p.SendLine(t.Context(), "it"))
	wantMatch(t, p.Session, expect.Match{Before: "it\ngot it\n"}, expect.Case{Pattern: expect.EOF()})
	if state, err := p.Wait(t.Context()); err != nil || state.ExitCode() != 3 {
		t.Errorf("got %v, %v", state, err)
	}
}

func TestSignalAndCloseEndTheProgram(t *testing.T) {
	for want, end := range map[syscall.Signal]func(*expect.Process) error{
		syscall.SIGTERM: func(p *expect.Process) error { return p.Signal(syscall.SIGTERM) },
		syscall.SIGKILL: (*expect.Process).Close,
	} {
		p := spawn(t, `trap '' HUP; echo ready; exec tail -f /dev/null >/dev/null`)
		wantMatch(t, p.Session, expect.Match{Text: "ready"}, literal("ready"))
		peertest.Check(t, end(p))
		if state, err := p.Wait(t.Context()); err != nil || state.Sys().(syscall.WaitStatus).Signal() != want {
			t.Errorf("got %v, %v; want %v", state, err, want)
		}
	}
}
