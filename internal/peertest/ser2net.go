package peertest

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
)

// Ser2net starts a console server with RFC 2217 in front of a terminal device,
// at 9600 baud, and returns its port. It takes one client at a time.
func Ser2net(t testing.TB, device string) int {
	t.Helper()
	dir, port, probe := Dir(t), FreePort(t), FreePort(t)
	config := filepath.Join(dir, "ser2net.yaml")
	// A probe of the port itself would leave it in use for a moment, so a second one shows that it is ready.
	writeFile(t, config, fmt.Sprintf(`connection: &console
  accepter: telnet(rfc2217),tcp,127.0.0.1,%d
  connector: serialdev,%s,9600n81,local
connection: &probe
  accepter: tcp,127.0.0.1,%d
  connector: echo
`, port, device, probe))
	Start(t, exec.Command(Need(t, "ser2net", "ser2net"), "-n", "-u", "-c", config, "-P", filepath.Join(dir, "pid")))
	AwaitPort(t, probe)
	return port
}
