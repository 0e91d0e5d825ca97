package peertest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
)

// OsmoSTP starts Osmocom's signalling transfer point, and returns the address of
// its vty, which asks for Password alone, and for Enable. It saves to config.
func OsmoSTP(t testing.TB) (host string, port int, config string) {
	t.Helper()
	program, unique := Need(t, "osmo-stp", "osmo-stp"), FreePort(t)
	// Its port cannot be chosen, so each one gets a loopback address of its own.
	host, port = fmt.Sprintf("127.77.%d.%d", unique>>8, unique&0xff), 4239
	config = filepath.Join(Dir(t), "osmo-stp.cfg")
	text := "password " + Password + "\nenable password " + Enable + "\nline vty\n login\n bind " + host + "\n"
	Check(t, os.WriteFile(config, []byte(text), 0o644))
	Check(t, os.Chmod(config, 0o666)) // for "write memory"
	Start(t, Unprivileged(exec.Command(program, "-c", config)))
	awaitAddress(t, net.JoinHostPort(host, strconv.Itoa(port)))
	return host, port, config
}
