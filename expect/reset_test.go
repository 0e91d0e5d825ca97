package expect

import (
	"net"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// Each system has its own number for a reset, so this test provokes a real one.
func TestAResetIsAnOrdinaryHangUp(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	defer listener.Close()
	conn, err := net.Dial("tcp", listener.Addr().String())
	peertest.Check(t, err)
	defer conn.Close()
	device, err := listener.Accept()
	peertest.Check(t, err)
	peertest.Check(t, device.(*net.TCPConn).SetLinger(0))
	peertest.Check(t, device.Close())

	_, readErr := conn.Read(make([]byte, 1))
	_, writeErr := conn.Write([]byte("x"))
	for _, err := range []error{readErr, writeErr} {
		if got := asClosedError(err); got != ErrClosed { //nolint:errorlint // It must not be wrapped with a cause.
			t.Errorf("%v became %v", err, got)
		}
	}
}
