// Package engine speaks TELNET (RFC 854, 855) for either end of a connection.
//
// [Decoder] and [Event] are the codec, which does no I/O. [Client] and [Server]
// wrap any stream in a [Conn], which reads and writes plain data and negotiates
// options by RFC 1143 as it does so.
//
// Built in are BINARY, ECHO, SGA, STATUS, TIMING-MARK, LOGOUT, EOR, TTYPE, NAWS,
// TSPEED, XDISPLOC, LFLOW, LINEMODE, NEW-ENVIRON and the old ENVIRON. Any other
// option is refused unless a [Handler] is plugged in for it.
package engine
