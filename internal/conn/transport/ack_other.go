//go:build !linux

package transport

import "net"

// withQuickAck returns conn: only Linux can be told not to delay its acknowledgements.
func withQuickAck(conn net.Conn) net.Conn { return conn }
