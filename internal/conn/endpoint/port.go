package endpoint

import (
	"fmt"
	"strings"
	"unicode"
)

// IsPath reports whether an address is the path of a local serial port, such as /dev/ttyUSB0.
// Windows' COM3 needs no such test, since it would pass for a host.
func IsPath(address string) bool {
	for _, start := range []string{"/", "./", "../", `\\.\`} {
		if strings.HasPrefix(address, start) {
			return !strings.ContainsFunc(address, unicode.IsControl)
		}
	}
	return false
}

// SplitDevice is SplitAddress for a device, which may also be at a path.
func SplitDevice(address string) (host string, port int, err error) {
	if IsPath(address) {
		return address, 0, nil
	}
	return SplitAddress(address)
}

// CheckDevice reports an address that does not suit the transport.
func (o *Options) CheckDevice(host string, port int) error {
	switch isSerial := o.Transport == TransportSerial; {
	case !isSerial && IsPath(host):
		return fmt.Errorf("%.128q is not a host name or address; a local port needs the transport serial", host)
	case isSerial && port != 0:
		return fmt.Errorf("the serial transport takes the name of a local port, such as /dev/ttyUSB0 or COM3, and no number; %.128q has port %d", host, port)
	}
	return nil
}
