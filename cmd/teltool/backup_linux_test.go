package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// A terminal sends Ctrl-C to a whole process group. Here git's hook holds the commit until that has happened.
func TestOneCtrlCDoesNotKillTheCommit(t *testing.T) {
	t.Parallel()
	git, dir := peertest.Need(t, "git", "git"), t.TempDir()
	peertest.Output(t, commandIn(dir, git, "init", "--quiet", "--template=", "backups"))
	gate := filepath.Join(dir, "gate")
	peertest.Check(t, syscall.Mkfifo(gate, 0o600))
	peertest.Check(t, os.Mkdir(filepath.Join(dir, "backups/.git/hooks"), 0o700))
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "backups/.git/hooks/pre-commit"), []byte("#!/bin/sh\ncat ../gate\n"), 0o700))

	cmd := jobIn(t, dir, nil, "backup", "--demo", "--git")
	cmd.Env, cmd.SysProcAttr = append(cmd.Env, "HOME="+dir, "GIT_CONFIG_NOSYSTEM=1"), &syscall.SysProcAttr{Setpgid: true}
	peertest.Check(t, cmd.Start())
	go func() {
		if held, err := os.OpenFile(gate, os.O_WRONLY, 0); err == nil { // It opens once the hook reads.
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGINT)
			held.Close()
		}
	}()
	_ = cmd.Wait()
	if log := peertest.Output(t, commandIn(dir, git, "-C", "backups", "log", "--format=%s")); !strings.HasPrefix(log, "Back up sw1, sw2, sw3") {
		t.Errorf("%v, and the log is %q", cmd.ProcessState, log)
	}
}

func TestTheNightlyUnitsAreValidAndTheirCommandWorks(t *testing.T) {
	t.Parallel()
	analyze, dir := peertest.Need(t, "systemd", "systemd-analyze"), t.TempDir()
	peertest.Need(t, "git", "git")
	teltool, err := exec.LookPath("teltool")
	peertest.Check(t, err)
	here := strings.NewReplacer("/usr/bin/teltool", teltool, "/var/lib/teltool", dir, "/devices.csv -o", "/switches.csv -o")
	var units string
	for _, name := range []string{"teltool-backup.service", "teltool-backup.timer"} {
		text, err := os.ReadFile(filepath.Join("../../packaging/systemd", name))
		peertest.Check(t, err)
		peertest.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(here.Replace(string(text))), 0o644))
		units += here.Replace(string(text))
	}
	said, err := commandIn(dir, analyze, "verify", "./teltool-backup.service", "./teltool-backup.timer").CombinedOutput()
	if err != nil || strings.Contains(string(said), "teltool") {
		t.Errorf("%v: %s", err, said)
	}

	simulatedFleet(t, dir, 1)
	night := commandIn(dir, "sh", "-c", regexp.MustCompile(`ExecStart=(.*)`).FindStringSubmatch(units)[1])
	night.Env = append(night.Env, "CREDENTIALS_DIRECTORY="+dir, "HOME="+dir)
	if printed := peertest.Output(t, night); !strings.Contains(printed, "changed sw1") {
		t.Errorf("it printed %q", printed)
	}
}

// writeSwitch writes a configuration of 22 MB in pieces, since a child's peak memory starts at its parent's.
func writeSwitch(b *testing.B, path string, vlan int) (size int64) {
	file, err := os.Create(path)
	peertest.Check(b, err)
	defer file.Close()
	w := bufio.NewWriter(file)
	fmt.Fprint(w, "version 15.2\nhostname sw1\n")
	for port := range 200_000 {
		fmt.Fprintf(w, "interface GigabitEthernet1/0/%d\n description desk %[1]d\n switchport access vlan %d\n switchport mode access\n!\n", port, vlan)
	}
	fmt.Fprint(w, "end\n")
	peertest.Check(b, w.Flush())
	size, err = file.Seek(0, io.SeekCurrent)
	peertest.Check(b, err)
	return size
}

// BenchmarkBackupDiff reports the peak memory of the whole process, in sizes of the file, when every port has changed.
func BenchmarkBackupDiff(b *testing.B) {
	dir := b.TempDir()
	size := writeSwitch(b, filepath.Join(dir, "running"), 10)
	peertest.Check(b, os.Mkdir(filepath.Join(dir, "backups"), 0o700))
	teltool := filepath.Join(dir, "teltool") // The test binary would add megabytes of its own.
	peertest.Output(b, exec.Command("go", "build", "-o", teltool, "."))
	simulatedFleet(b, dir, 1, "--config", "running")
	var peak int64
	for b.Loop() {
		writeSwitch(b, filepath.Join(dir, "backups/sw1.cfg"), 20)
		cmd := commandIn(dir, teltool, "backup", "-i", "switches.csv", "--diff")
		peertest.Check(b, cmd.Run())
		peak = max(peak, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)<<10) //nolint:unconvert // 32 bits on some systems
	}
	b.ReportMetric(float64(peak)/float64(size), "peak/size")
}
