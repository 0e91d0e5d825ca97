package peertest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// The account that every peer here accepts.
const (
	Username = "alice"
	Password = "pw-4Tq9z"
	Enable   = "en-8Hx3c"
)

// loginScript stands in for login(1): it checks the account and starts a shell.
const loginScript = `#!/bin/sh
printf 'box login: '; read -r name
stty -echo; printf 'Password: '; read -r word; stty echo; echo
if [ "$name/$word" != "` + Username + `/` + Password + `" ]; then
	echo 'Login incorrect'
	exec "$0"
fi
PATH=/usr/bin:/bin PS1='alice@box:~$ ' exec /bin/sh -i
`

// LoginProgram writes a stand-in for login(1) and returns its path. It gives
// Username a shell whose prompt is "alice@box:~$ ".
func LoginProgram(t testing.TB) string {
	t.Helper()
	path := filepath.Join(Dir(t), "login")
	Check(t, os.WriteFile(path, []byte(loginScript), 0o755))
	return path
}

// serve starts an unprivileged server on a free port, which replaces PORT in
// its arguments, and returns that port.
func serve(t testing.TB, program string, args ...string) int {
	t.Helper()
	port := FreePort(t)
	cmd := exec.Command(program)
	for _, arg := range args {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(arg, "PORT", strconv.Itoa(port)))
	}
	cmd.Dir, cmd.Env = "/", []string{"PATH=/usr/bin:/bin", "TERM=vt100"}
	Start(t, Unprivileged(cmd))
	AwaitPort(t, port)
	return port
}

// InetutilsTelnetd starts GNU telnetd in front of login and returns its port.
func InetutilsTelnetd(t testing.TB, login string, flags ...string) int {
	t.Helper()
	telnetd := append([]string{Need(t, "inetutils-telnetd", "/usr/sbin/telnetd"), "-h", "-E", login}, flags...)
	// nofork hands telnetd the socket itself, as inetd does.
	return serve(t, Need(t, "socat", "socat"),
		"TCP-LISTEN:PORT,bind=127.0.0.1,reuseaddr,fork", "EXEC:"+strings.Join(telnetd, " ")+",nofork")
}

// BusyBoxTelnetd starts BusyBox's telnetd in front of login and returns its port.
func BusyBoxTelnetd(t testing.TB, login string) int {
	t.Helper()
	busybox := Need(t, "busybox-static", "busybox")
	if applets, _ := exec.Command(busybox, "--list").Output(); !strings.Contains(string(applets), "\ntelnetd\n") {
		Missing(t, "busybox-static")
	}
	return serve(t, busybox, "telnetd", "-F", "-K", "-b", "127.0.0.1:PORT", "-f", os.DevNull, "-l", login)
}

// FRR starts a BGP daemon named r1, with extra configuration and flags, and returns the
// port of its vty. It asks for Password alone, and for Enable.
func FRR(t testing.TB, extra string, flags ...string) int {
	t.Helper()
	bgpd, dir := Need(t, "frr", "/usr/lib/frr/bgpd"), Dir(t)
	config := filepath.Join(dir, "bgpd.conf")
	base := "hostname r1\npassword " + Password + "\nenable password " + Enable + "\n"
	Check(t, os.WriteFile(config, []byte(base+extra), 0o644))
	Check(t, os.Chmod(config, 0o666)) // for "write memory"
	// -Z, -n and -p 0 keep it away from the kernel's routes and the BGP port.
	return serve(t, bgpd, append([]string{"-S", "-Z", "-n", "-p", "0", "-A", "127.0.0.1", "-P", "PORT",
		"-f", config, "-i", filepath.Join(dir, "bgpd.pid"), "--vty_socket", dir}, flags...)...)
}
