package peertest

import (
	"syscall"
	"testing"
)

// FreePort returns a loopback port for a peer that cannot pick its own. Until
// the peer listens, the port refuses connections.
//
// A socket that never listens holds the port for the whole test: Linux then
// gives it to nobody by chance, but to any server that asks with SO_REUSEADDR.
// A listener closed again would not do, since it lives on in each child that a
// parallel test has forked, and takes connections until that child execs.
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
