//go:build !linux

package server

import "net"

// hasUnsent reports false, since the check is implemented only for Linux.
func hasUnsent(net.Conn) bool { return false }
