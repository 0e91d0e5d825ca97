//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/serve/simulator"
)

// simulatedFleet starts switches in a process of their own, lists them in
// dir/switches.csv, and returns their addresses.
func simulatedFleet(t testing.TB, dir string, count int, flags ...string) (addresses []string) {
	t.Helper()
	cmd := jobIn(t, dir, nil, append([]string{"serve", "--device", "cisco_ios", "--count", fmt.Sprint(count), "--write-inventory", "switches.csv"}, flags...)...)
	stdout, err := cmd.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, cmd)
	for lines := bufio.NewScanner(stdout); len(addresses) < count; {
		if !lines.Scan() {
			t.Fatal("the simulators did not start")
		}
		addresses = append(addresses, strings.TrimPrefix(lines.Text(), "listening on "))
	}
	return addresses
}

// hungDevice accepts connections, and sends nothing.
func hungDevice(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener.Addr().String()
}

func underRaceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// It is not parallel: a child's peak memory starts from that of its parent.
func TestAThousandDevices(t *testing.T) {
	const devices, maxMiB = 1000, 200
	dir := t.TempDir()
	addresses, hung := simulatedFleet(t, dir, devices), hungDevice(t)
	dead := peertest.Address(peertest.FreePort(t)) // Last, since off Linux a simulator could take its port.
	rows, want := "name,host,password,telnet.timeout\n", map[string]string{}
	for i, address := range addresses {
		name, password, timeout, outcome := fmt.Sprint("sw", i+1), simulator.Password, "5m", "changed"
		switch i % 50 {
		case 1:
			address, outcome = dead, "connect"
		case 2:
			address, timeout, outcome = hung, "1s", "timeout"
		case 3:
			password, outcome = "wrong", "auth"
		}
		rows, want[name] = rows+strings.Join([]string{name, address, password, timeout}, ",")+"\n", outcome
	}
	cmd := jobIn(t, dir, map[string]string{"mixed.csv": rows},
		"backup", "-i", "mixed.csv", "-u", simulator.Username, "--platform", "cisco_ios", "-j", fmt.Sprint(devices), "--json")
	cmd.Env = append(cmd.Env, "TELTOOL_ENABLE="+simulator.Enable)
	lines, _ := cmd.Output()

	got := jobOutcomes(t, string(lines))
	for name, outcome := range want {
		stored, _ := os.ReadFile(filepath.Join(dir, "backups", name+".cfg"))
		whole := strings.Contains(string(stored), "\nhostname "+name+"\n") && strings.HasSuffix(string(stored), "\nend\n")
		if outcome == "timeout" && got[name] == "connect" {
			outcome = "connect" // On a busy machine its one second runs out before it has connected.
		}
		if got[name] != outcome || outcome == "changed" && !whole || outcome != "changed" && stored != nil {
			t.Errorf("%s: got %q and %d bytes, want %q", name, got[name], len(stored), outcome)
		}
	}
	if status := cmd.ProcessState.ExitCode(); status != statusFailed {
		t.Errorf("exit status %d", status)
	}
	if runtime.GOOS == "linux" && !underRaceDetector() {
		peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10
		if t.Logf("%d MiB at the peak", peak); peak >= maxMiB {
			t.Errorf("that is not under %d MiB", maxMiB)
		}
	}
}

// An overwrite is a backup of large configurations over old files.
type overwrite struct {
	dir, config string
	devices     int
}

const oldBackup = "hostname old\nend\n"

func newOverwrite(t *testing.T) overwrite {
	o := overwrite{dir: t.TempDir(), devices: 40}
	o.config = "hostname sw\n" + strings.Repeat("remark "+strings.Repeat("x", 200)+"\n", 300) + "end\n"
	peertest.Check(t, os.WriteFile(filepath.Join(o.dir, "config"), []byte(o.config), 0o600))
	simulatedFleet(t, o.dir, o.devices, "--config", "config")
	return o
}

func (o overwrite) path(device int) string {
	return filepath.Join(o.dir, fmt.Sprintf("sw%d.cfg", device+1))
}

func (o overwrite) command(t *testing.T) *exec.Cmd {
	for device := range o.devices {
		peertest.Check(t, os.WriteFile(o.path(device), []byte(oldBackup), 0o600))
	}
	return jobIn(t, o.dir, nil, "backup", "-i", "switches.csv", "-o", ".", "-j", "8", "--json")
}

// replaced counts the new files, and fails on any that is neither old nor new.
func (o overwrite) replaced(t *testing.T) (count int) {
	t.Helper()
	for device := range o.devices {
		stored, err := os.ReadFile(o.path(device))
		if strings.HasSuffix(string(stored), o.config) {
			count++
		} else if string(stored) != oldBackup {
			t.Errorf("%s is torn, at %d bytes: %v", o.path(device), len(stored), err)
		}
	}
	return count
}

func TestKillLeavesEveryBackupWhole(t *testing.T) {
	t.Parallel()
	o := newOverwrite(t)
	for _, reported := range []int{1, 5, 17} {
		cmd := o.command(t)
		stdout, err := cmd.StdoutPipe()
		peertest.Check(t, err)
		peertest.Check(t, cmd.Start())
		lines := bufio.NewScanner(stdout)
		for range reported {
			lines.Scan()
		}
		_ = cmd.Process.Kill()
		_, _ = io.Copy(io.Discard, stdout)
		_ = cmd.Wait()
		if count := o.replaced(t); count < reported {
			t.Errorf("%d backups were reported, but %d stored", reported, count)
		}
	}
}

// A limit on file sizes cuts a write short just as a full disk does, and needs no root.
func TestFullDiskLeavesEveryBackupWhole(t *testing.T) {
	t.Parallel()
	o := newOverwrite(t)
	cmd := o.command(t)
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 16 && exec "$@"`, "sh"}, cmd.Args...)
	lines, _ := cmd.Output()
	unfinished, _ := filepath.Glob(filepath.Join(o.dir, ".*"))
	if o.replaced(t) != 0 || len(unfinished) > 0 || strings.Count(string(lines), ".cfg: file too large") != o.devices {
		t.Errorf("%v is left after:\n%s", unfinished, lines)
	}
}

func TestJobsStayWithinTheOpenFileLimit(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	simulatedFleet(t, dir, 100)
	cmd := jobIn(t, dir, nil, "backup", "-i", "switches.csv", "-j", "100", "--log-dir", "logs")
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -n 64 && exec "$@"`, "sh"}, cmd.Args...)
	if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), "allows only 16 devices at once") {
		t.Errorf("%v:\n%s", err, output)
	}
}
