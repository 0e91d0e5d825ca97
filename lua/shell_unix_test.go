//go:build unix

package lua_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// busyBoxShell returns the port of a real BusyBox, which asks for no login.
func busyBoxShell(t *testing.T) int {
	t.Helper()
	shell := filepath.Join(peertest.Dir(t), "shell")
	script := "#!/bin/sh\nPS1='board# ' exec " + peertest.Need(t, "busybox-static", "busybox") + " sh -i\n"
	peertest.Check(t, os.WriteFile(shell, []byte(script), 0o755))
	return peertest.BusyBoxTelnetd(t, shell)
}

func TestExitStatusOnBusyBox(t *testing.T) {
	t.Parallel()
	runOn(t, busyBoxShell(t), "linux", `
		local d = device.open(target)
		check.fails(function() d:run("cd /no/such/folder") end, "can't cd")
		check.fails(function() d:run("seq 9; frob") end, "frob: not found")
		check.equal(d:run("echo 'sh: frob: not found'"), "sh: frob: not found")
		d:configure({ "echo 'sh: frob: not found'" })
		check.fails(function() d:configure({ "frob" }) end, "refused")

		check.equal(d:run("echo 0; false"), "0")
		check.equal(d:run("echo $?"), "1")
		check.fails(function() d:run("false", { strict = true }) end, "ended with status 1")

		check.equal(d:exec("printf 7; (exit 3)"), { output = "7", status = 3 })
		check.equal(d:exec("frob").status, 127)
		check.equal(d:exec("true"), { output = "", status = 0 })

		-- Nothing is typed into another program, which would answer the first line that it reads.
		d:run([[sh -c 'printf "router# "; read l; echo "got $l"' router]])
		check.equal(d:run("board"), "got board")

		check.fails(function() device.open(target, { platform = "generic" }):exec("true") end, "exit status")
	`)
}

func TestKernelMessagesOnBusyBox(t *testing.T) {
	t.Parallel()
	runOn(t, busyBoxShell(t), "linux", `
		local d = device.open(target)
		d:run([=[k() { read now rest </proc/uptime; echo "[ ${now}0000] eth0: link up"; }]=])
		check.equal(d:run("k; printf bo; k; echo ard; k"), "board")
		check.equal(d:run("echo '[    0.000000] Linux version 6'"), "[    0.000000] Linux version 6")
		d:run("dmesg() { k; }")
		check.contains(d:run("dmesg"), "] eth0: link up")
	`)
}
