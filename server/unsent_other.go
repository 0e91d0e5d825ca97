//go:build !linux

package server

import "net"

// hasUnsent reports false, since only Linux is asked.
func hasUnsent(net.Conn) bool { return false }
