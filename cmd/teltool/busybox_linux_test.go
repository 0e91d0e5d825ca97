package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// BusyBox's line editor keeps only the start of a long line, and would run that.
func TestBusyBoxCutsALongCommand(t *testing.T) {
	t.Parallel()
	shell := filepath.Join(peertest.Dir(t), "shell")
	script := "#!/bin/sh\nPS1='alice@box:~$ ' exec " + peertest.Need(t, "busybox-static", "busybox") + " sh -i\n"
	peertest.Check(t, os.WriteFile(shell, []byte(script), 0o755))
	address := peertest.Address(peertest.BusyBoxTelnetd(t, shell))
	echo := func(length int) (string, error) {
		output, err := exec.Command("teltool", "exec", "-H", address, "--platform", "linux", "--timeout", "2", "echo "+strings.Repeat("a", length)+" | wc -c").CombinedOutput()
		return string(output), err
	}
	if output, err := echo(900); output != "901\n" || err != nil {
		t.Errorf("a line that wraps: %q, %v", output, err)
	}
	if output, err := echo(2000); !strings.Contains(output, "was not entered") || err == nil {
		t.Errorf("a line that is cut: %q, %v", output, err)
	}
}
