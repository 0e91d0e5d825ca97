//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"

	"github.com/teltool/teltool/internal/peertest"
)

// rolloutTest is a change to three switches, one at a time.
type rolloutTest struct {
	t    *testing.T
	dir  string
	args []string
}

func newRolloutTest(t *testing.T, flags ...string) rolloutTest {
	r := rolloutTest{t, t.TempDir(), append([]string{"apply", "ntp.txt", "-i", "switches.csv", "-j", "1", "--json", "--save", "--verify", "tests.lua"}, flags...)}
	simulatedFleet(t, r.dir, 3)
	return r
}

// stop begins the change, and sends a signal while the second switch is being tested.
func (r rolloutTest) stop(signal os.Signal) (outcomes map[string]string) {
	cmd := jobIn(r.t, r.dir, map[string]string{
		"ntp.txt":   "ntp server 192.0.2.7\n",
		"tests.lua": `if target.name == "sw2" and not fs.exists("tested") then fs.write("tested", "") log("testing") sleep(math.huge) end`,
	}, append(r.args, "--run-dir", "run")...)
	var stdout strings.Builder
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	peertest.Check(r.t, err)
	peertest.Check(r.t, cmd.Start())
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if lines.Text() == "sw2 | testing" {
			r.awaitJournal(`"device":"sw1","step":"end"`)
			peertest.Check(r.t, cmd.Process.Signal(signal))
		}
	}
	_ = cmd.Wait()
	return jobOutcomes(r.t, stdout.String())
}

// awaitJournal is needed because a device is reported while the next one is worked on.
func (r rolloutTest) awaitJournal(text string) {
	for r.t.Context().Err() == nil {
		journal, err := os.ReadFile(filepath.Join(r.dir, "run", "journal.jsonl"))
		if peertest.Check(r.t, err); strings.Contains(string(journal), text) {
			return
		}
	}
}

func (r rolloutTest) resume() (outcomes map[string]string, diagnostics string) {
	cmd := jobIn(r.t, r.dir, nil, append(r.args, "--resume", "run")...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	lines, _ := cmd.Output()
	return jobOutcomes(r.t, string(lines)), stderr.String()
}

// holding counts the switches that show the change in a configuration.
func (r rolloutTest) holding(command string) int {
	return strings.Count(peertest.Output(r.t, jobIn(r.t, r.dir, nil, "exec", "-i", "switches.csv", command)), "192.0.2.7")
}

func TestAHangUpRollsBackAndReportsEveryDevice(t *testing.T) {
	t.Parallel()
	r := newRolloutTest(t)
	if got := fmt.Sprint(r.stop(syscall.SIGHUP), r.holding("show running-config")); got != "map[sw1:changed sw2:cancelled sw3:skipped] 1" {
		t.Errorf("got %s", got)
	}
	if got, said := r.resume(); fmt.Sprint(got) != "map[sw2:changed sw3:changed]" {
		t.Errorf("got %v after:\n%s", got, said)
	}
}

func TestResumeSavesWhatAKilledRunHadSent(t *testing.T) {
	t.Parallel()
	r := newRolloutTest(t)
	r.stop(syscall.SIGKILL)
	if info, err := os.Stat(filepath.Join(r.dir, "run")); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("the journal's folder: %v, %v", info, err)
	}
	got, said := r.resume()
	if fmt.Sprint(got) != "map[sw2:ok sw3:changed]" || !strings.Contains(said, "sw2 may hold part of the change") {
		t.Errorf("got %v after:\n%s", got, said)
	}
	if saved := r.holding("show startup-config"); saved != 3 {
		t.Errorf("%d switches have saved the change", saved)
	}
}

func TestResumeWaitsForTheTimerOfAKilledRun(t *testing.T) {
	t.Parallel()
	r := newRolloutTest(t, "--confirm", "5m", "--allow-reload")
	r.stop(syscall.SIGKILL)
	if got, said := r.resume(); len(got) > 0 || !strings.Contains(said, "the timer on sw2 may run until") {
		t.Errorf("got %v after:\n%s", got, said)
	}
}

func TestRestoreShowsItsCommandsAndAsks(t *testing.T) {
	t.Parallel()
	r := newRolloutTest(t)
	peertest.Output(t, jobIn(t, r.dir, nil, "backup", "-i", "switches.csv"))
	peertest.Output(t, jobIn(t, r.dir, map[string]string{"ntp.txt": "ntp server 192.0.2.7\n"}, "push", "ntp.txt", "-i", "switches.csv"))
	for _, step := range []struct {
		answer string
		left   int
	}{{"", 3}, {"y", 0}} {
		cmd := jobIn(t, r.dir, nil, "restore", "--from", "backups", "-i", "switches.csv")
		terminal, err := pty.Start(cmd)
		peertest.Check(t, err)
		shown, _ := bufio.NewReader(terminal).ReadString('?')
		fmt.Fprintln(terminal, step.answer)
		_, _ = io.Copy(io.Discard, terminal) // Linux ends a pty with an error
		_ = cmd.Wait()
		terminal.Close()
		if left := r.holding("show running-config"); strings.Count(shown, "no ntp server 192.0.2.7") != 3 || left != step.left {
			t.Errorf("%d switches hold the line after the answer %q to:\n%s", left, step.answer, shown)
		}
	}
}
