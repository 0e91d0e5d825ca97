package spawn

import (
	"bufio"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

// start runs a shell script, and returns once it has printed a line.
func start(t *testing.T, script string) (p *Program, firstLine string) {
	t.Parallel()
	cmd := exec.Command("sh", "-c", script)
	peertest.Unprivileged(cmd)
	p, err := Start(cmd, 100, 30)
	peertest.Check(t, err)
	t.Cleanup(func() { p.Close() })
	peertest.Check(t, p.SetDeadline(time.Now().Add(time.Minute)))
	firstLine, err = bufio.NewReader(p).ReadString('\n')
	peertest.Check(t, err)
	return p, firstLine
}

func TestWindowAndExitStatus(t *testing.T) {
	p, size := start(t, "stty size; exit 3")
	if state, err := p.Wait(t.Context()); size != "30 100\r\n" || state.ExitCode() != 3 {
		t.Errorf("got %q, %v, %v", size, state, err)
	}
}

func TestCloseKillsAProgramThatIgnoresTheHangUp(t *testing.T) {
	p, _ := start(t, "trap '' HUP; echo ready; exec sleep 60")
	peertest.Check(t, p.Close())
	if state, _ := p.Wait(t.Context()); state.Sys().(syscall.WaitStatus).Signal() != syscall.SIGKILL {
		t.Errorf("it ended with %v", state)
	}
}

func TestLineThatThePtyWouldCutIsRefused(t *testing.T) {
	p, _ := start(t, "stty -echo; echo ready; exec cat")
	half := strings.Repeat("x", maxLineLen()/2+1)
	_, err := fmt.Fprint(p, half+"\n"+half)
	peertest.Check(t, err)
	if n, err := fmt.Fprint(p, half); n != 0 || fault.KindOf(err) != fault.Limit {
		t.Errorf("got %d, %v; want a limit", n, err)
	}
}

func TestRawProgramTakesAnyLine(t *testing.T) {
	p, _ := start(t, "stty raw -echo; echo ready; head -c 5000 | wc -c")
	_, err := fmt.Fprint(p, strings.Repeat("x", 5000))
	peertest.Check(t, err)
	if got, err := bufio.NewReader(p).ReadString('\n'); got != "5000\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
