//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/teltool/teltool/internal/peertest"
)

// jobIn returns teltool, to be run in a folder that holds the given files.
func jobIn(t testing.TB, dir string, files map[string]string, args ...string) *exec.Cmd {
	t.Helper()
	for name, text := range files {
		peertest.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	cmd := exec.CommandContext(t.Context(), "teltool", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// jobOutcomes reads --json, and gives each device's status or kind of failure.
func jobOutcomes(t *testing.T, lines string) map[string]string {
	t.Helper()
	outcomes := map[string]string{}
	for line := range strings.Lines(lines) {
		var result struct {
			Name, Status string
			Error        *struct{ Kind string }
		}
		peertest.Check(t, json.Unmarshal([]byte(line), &result))
		if outcomes[result.Name] != "" {
			t.Errorf("%s is reported twice", result.Name)
		}
		if outcomes[result.Name] = result.Status; result.Error != nil {
			outcomes[result.Name] = result.Error.Kind
		}
	}
	return outcomes
}

// threeDevices is for scripts that connect to none of them.
const threeDevices = "name,host\nsw1,127.0.0.1\nsw2,127.0.0.1\nsw3,127.0.0.1\n"

func TestInterruptReportsWhatWasDone(t *testing.T) {
	t.Parallel()
	cmd := jobIn(t, t.TempDir(), map[string]string{
		"devices.csv": threeDevices,
		"job.lua":     `if target.name == "sw2" then log("waiting") sleep(math.huge) end`,
	}, "run", "job.lua", "-i", "devices.csv", "-j", "1", "--json")
	var stdout strings.Builder
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	peertest.Check(t, err)
	peertest.Check(t, cmd.Start())
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if lines.Text() == "sw2 | waiting" {
			peertest.Check(t, cmd.Process.Signal(os.Interrupt))
		}
	}
	_ = cmd.Wait()
	got := jobOutcomes(t, stdout.String())
	if cmd.ProcessState.ExitCode() != statusInterrupted || got["sw1"] != "ok" || got["sw2"] != "cancelled" || got["sw3"] != "skipped" {
		t.Errorf("%v, with %v", cmd.ProcessState, got)
	}
}

func TestAReaderThatLeavesStopsNoDevice(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	cmd := jobIn(t, dir, map[string]string{"devices.csv": threeDevices, "job.lua": `print("x") fs.write(target.name, "")`},
		"run", "job.lua", "-i", "devices.csv", "-j", "1")
	reader, writer, err := os.Pipe()
	peertest.Check(t, err)
	defer writer.Close()
	reader.Close()
	cmd.Stdout = writer
	_ = cmd.Run()
	if _, err := os.Stat(filepath.Join(dir, "sw3")); err != nil || cmd.ProcessState.ExitCode() != statusFailed {
		t.Errorf("%v, and %v", cmd.ProcessState, err)
	}
}

func TestJobsOnATerminal(t *testing.T) {
	t.Parallel()
	screen := func(noColour string, args ...string) string {
		cmd := jobIn(t, t.TempDir(), map[string]string{"devices.csv": threeDevices, "job.lua": `print("\27]0;title\7") error("\27[2J")`},
			append([]string{"run", "job.lua"}, args...)...)
		cmd.Env = append(cmd.Env, "TERM=xterm", "NO_COLOR="+noColour)
		terminal, err := pty.Start(cmd)
		peertest.Check(t, err)
		defer terminal.Close()
		shown, _ := io.ReadAll(terminal) // Linux ends a pty with an error
		_ = cmd.Wait()
		if !strings.Contains(string(shown), `\x1b]0;title\x07`) || !strings.Contains(string(shown), `\x1b[2J`) {
			t.Errorf("control characters are not spelt out in %q", shown)
		}
		return string(shown)
	}
	if shown := screen("", "-i", "devices.csv"); !strings.Contains(shown, "] 2/3, 2 failed") || !strings.Contains(shown, "\x1b[31m3 failed") {
		t.Errorf("no bar or no colour in %q", shown)
	}
	if shown := screen("1", "-i", "devices.csv") + screen("1"); strings.Contains(shown, "\x1b") {
		t.Errorf("an escape sequence is in %q", shown)
	}
}
