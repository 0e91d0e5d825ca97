//go:build !linux

package peertest

import (
	"net"
	"testing"
)

// FreePort returns a loopback port for a peer that cannot pick its own. Only
// Linux can keep it for that peer meanwhile.
func FreePort(t testing.TB) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}
