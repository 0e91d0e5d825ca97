//go:build unix

package shell

import (
	"fmt"
	"runtime"
	"syscall"
)

func setRoute(socket syscall.RawConn, option []byte) (err error) {
	if option == nil {
		return nil
	}
	if runtime.GOOS == "linux" { // It adds the destination itself.
		option = append([]byte{}, option[:len(option)-4]...)
		option[2] -= 4
	}
	if failed := socket.Control(func(fd uintptr) {
		err = syscall.SetsockoptString(int(fd), syscall.IPPROTO_IP, syscall.IP_OPTIONS, string(option))
	}); failed != nil {
		return failed
	}
	if err != nil {
		return fmt.Errorf("setting the source route, which only root may: %w", err)
	}
	return nil
}
