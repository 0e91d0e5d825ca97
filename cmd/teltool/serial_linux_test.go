package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// nullModem returns a folder with the two ends of a socat pty pair, ttyA and ttyB.
func nullModem(t *testing.T) string {
	t.Helper()
	dir := peertest.Dir(t)
	socat := exec.Command(peertest.Need(t, "socat", "socat"), "-d", "-d", "PTY,link=ttyA,rawer,ignoreeof", "PTY,link=ttyB,rawer,ignoreeof")
	socat.Dir = dir
	log, err := socat.StderrPipe()
	peertest.Check(t, err)
	peertest.Check(t, socat.Start())
	t.Cleanup(func() { _, _ = socat.Process.Kill(), socat.Wait() })
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if strings.Contains(lines.Text(), "starting data transfer") {
			return dir
		}
	}
	t.Fatal("socat ended")
	return ""
}

func teltoolIn(dir string, args ...string) (string, error) {
	cmd := exec.Command("teltool", args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func TestSerialSession(t *testing.T) {
	t.Parallel()
	dir := nullModem(t)
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "bench.lua"), []byte(`
		local function modes()
			local _, shown = spawn({ "stty", "-a", "-F", "ttyA" }):wait()
			return shown:gsub("\n", " ")
		end
		local a = telnet.open("./ttyA", { transport = "serial", raw = true, serial = { baud = 115200, stop = 2, flow = "rtscts" } })
		local b = telnet.open({ host = "ttyB", transport = "serial", raw = true })
		check.equal(b:serial(), { baud = 9600, bits = 8, parity = "none", stop = 1, flow = "none" })
		check.equal(a:status().peer, "./ttyA")

		local bytes = {}
		for i = 0, 255 do bytes[i + 1] = string.char(i) end
		a:sendline(table.concat(bytes))
		check.equal(b:read(257), table.concat(bytes) .. "\r")
		check.fails(function() b:read({ timeout = 0.01 }) end, "timeout")

		check.fails(function() telnet.open("./ttyA", { transport = "serial" }) end, "another program has the port open")
		check.fails(function() a:dtr(false) end, "refused DTR") -- A pty has no such line.
		a:send_break({ length = 0.001 })
		a:serial({ baud = 57600, flow = "xonxoff" })
		a:close()
		check.fails(function() a:serial({ baud = 300 }) end, "closed")
		for _, mode in ipairs({ "speed 57600 ", " cstopb", " ixon", "-crtscts" }) do check.contains(modes(), mode) end
		telnet.open("./ttyA", { transport = "serial" }):close()

		check.fails(function() telnet.open("./ttyA") end, "needs the transport serial")
		check.fails(function() telnet.open("./ttyA", 23, { transport = "serial" }) end, "no number")
		check.fails(function() telnet.open("./ttyA", { transport = "serial", tls = true }) end, "tls")
		check.fails(function() telnet.open("./ttyC", { transport = "serial" }) end, "connect to ./ttyC: no such file")
		check.fails(function() telnet.open("./bench.lua", { transport = "serial" }) end, "not a serial port")
	`), 0o600))
	if output, err := teltoolIn(dir, "run", "bench.lua"); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

func TestSerialJobsOnBusyBox(t *testing.T) {
	t.Parallel()
	dir := nullModem(t)
	console, err := os.OpenFile(filepath.Join(dir, "ttyB"), os.O_RDWR|syscall.O_NOCTTY, 0)
	peertest.Check(t, err)
	defer console.Close()
	shell := exec.Command(peertest.Need(t, "busybox-static", "busybox"), "sh", "-c", `stty sane; PS1='root@board:~# ' exec "$0" sh -i`, peertest.Need(t, "busybox-static", "busybox"))
	shell.Stdin, shell.Stdout, shell.Stderr, shell.Dir = console, console, console, dir
	shell.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	peertest.Check(t, peertest.Unprivileged(shell).Start())
	defer func() { _, _ = shell.Process.Kill(), shell.Wait() }()

	port := filepath.Join(dir, "ttyA")
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "bench.csv"), []byte("host,platform,telnet.transport,telnet.serial.baud\n"+port+",linux,serial,115200\n"), 0o600))
	for _, c := range []struct{ args, want string }{
		{"exec -i bench.csv --echo uname", "ttyA# uname\nLinux\n"},
		{"exec -H " + port + " --transport serial --serial-baud 115200 uname", "Linux\n"},
	} {
		if output, err := teltoolIn(dir, append(strings.Fields(c.args), "--timeout", "5")...); output != c.want || err != nil {
			t.Errorf("%s: %q, %v", c.args, output, err)
		}
	}
}
