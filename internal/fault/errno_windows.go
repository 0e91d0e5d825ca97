package fault

import (
	"errors"
	"syscall"

	"golang.org/x/sys/windows"
)

// Portable returns the error of a socket or a pipe as other systems report it, such as
// syscall.ECONNRESET for WSAECONNRESET, and any other error as it is. Callers can then test for
// one value, and scripts see the same words everywhere, whatever the language of Windows.
func Portable(err error) error {
	number, _ := errors.AsType[syscall.Errno](err)
	switch number {
	case windows.WSAECONNRESET, windows.WSAECONNABORTED, windows.ERROR_NETNAME_DELETED, windows.ERROR_CONNECTION_ABORTED:
		return syscall.ECONNRESET
	case windows.WSAECONNREFUSED, windows.ERROR_CONNECTION_REFUSED, windows.ERROR_PORT_UNREACHABLE:
		return syscall.ECONNREFUSED
	case windows.WSAESHUTDOWN, windows.ERROR_BROKEN_PIPE, windows.ERROR_NO_DATA:
		return syscall.EPIPE
	case windows.WSAEHOSTUNREACH, windows.ERROR_HOST_UNREACHABLE:
		return syscall.EHOSTUNREACH
	case windows.WSAENETUNREACH, windows.ERROR_NETWORK_UNREACHABLE:
		return syscall.ENETUNREACH
	case windows.WSAETIMEDOUT:
		return syscall.ETIMEDOUT
	}
	return err
}
