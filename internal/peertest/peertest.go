// Package peertest starts real telnet peers, from Debian's packages, on
// loopback for tests. One file holds the recipe for each.
package peertest

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

// startTimeout is long, because CI machines are busy.
const startTimeout = 30 * time.Second

// nobody is the user and group that peers run as when the tests run as root.
const nobody = 65534

// Need returns the path of a program from a Debian package. Where it is
// missing the test is skipped, or fails if CI=true.
func Need(t testing.TB, debianPackage, program string) string {
	t.Helper()
	for _, name := range []string{program, filepath.Join("/usr/sbin", program)} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, debianPackage)
	return ""
}

// Missing skips the test because a Debian package is missing, or fails it if CI=true.
func Missing(t testing.TB, debianPackage string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs the Debian package %s", debianPackage)
	}
	t.Skipf("needs the Debian package %s", debianPackage)
}

// Dir returns a scratch folder in which an unprivileged peer may work.
func Dir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "peer") // t.TempDir's parent is private to the test's user
	Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	Check(t, os.Chmod(dir, 0o777))
	return dir
}

// Address returns the loopback address with the given port.
func Address(port int) string { return net.JoinHostPort("127.0.0.1", strconv.Itoa(port)) }

// Start runs cmd in a session of its own until the test ends.
func Start(t testing.TB, cmd *exec.Cmd) {
	t.Helper()
	detach(cmd)
	Check(t, cmd.Start())
	t.Cleanup(func() {
		kill(cmd.Process)
		_ = cmd.Wait() // It was killed.
	})
}

// AwaitPort waits until a peer accepts connections. It polls, since other projects'
// daemons give no sign that they are ready.
func AwaitPort(t testing.TB, port int) {
	t.Helper()
	awaitAddress(t, Address(port))
}

func awaitAddress(t testing.TB, address string) {
	t.Helper()
	retry := time.NewTicker(5 * time.Millisecond)
	defer retry.Stop()
	for start := time.Now(); ; <-retry.C {
		conn, err := net.Dial("tcp", address)
		if err == nil {
			Check(t, conn.Close())
			return
		}
		if time.Since(start) > startTimeout {
			t.Fatalf("the peer did not start: %v", err)
		}
	}
}

// Check ends the test if err is not nil.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
