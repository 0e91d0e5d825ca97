package peertest

import (
	"syscall"
	"testing"
)

// FreePort returns a loopback port for a peer that cannot pick its own. Until
// the peer listens, the port refuses connections.
//
// A bound socket that never listens reserves the port for the whole test. Linux then never
// picks it as a random port, but lets a server bind it with SO_REUSEADDR. Opening and
// closing a listener is not enough: a child forked by a parallel test keeps it open, and
// it accepts connections until that child calls exec.
func FreePort(t testing.TB) int {
	t.Helper()
	holder, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	Check(t, err)
	t.Cleanup(func() { _ = syscall.Close(holder) })
	Check(t, syscall.SetsockoptInt(holder, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1))
	Check(t, syscall.Bind(holder, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	bound, err := syscall.Getsockname(holder)
	Check(t, err)
	return bound.(*syscall.SockaddrInet4).Port
}
