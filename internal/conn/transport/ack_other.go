//go:build !linux

package transport

import "net"

// ackAtOnce returns conn: only Linux can be told not to delay its acknowledgements.
func ackAtOnce(conn net.Conn) net.Conn { return conn }
