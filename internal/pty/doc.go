// Package pty has what the users of terminals share: deadlines and window size for a pty's
// master, the requests for a terminal's modes, and Linux's codes for line speeds.
package pty
