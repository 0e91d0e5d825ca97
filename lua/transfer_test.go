//go:build unix

package lua_test

import (
	"strconv"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestTransfersWithLrzsz(t *testing.T) {
	t.Parallel()
	peertest.Need(t, "lrzsz", "sb")
	login := peertest.LoginProgram(t)
	for name, port := range map[string]int{
		"inetutils, which agrees to BINARY": peertest.InetutilsTelnetd(t, login),
		"BusyBox, which ignores it":         peertest.BusyBoxTelnetd(t, login),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			runTests(t, "modules/xmodem.lua", strconv.Itoa(port), peertest.Username, peertest.Password, t.TempDir(), peertest.Dir(t))
		})
	}
}
