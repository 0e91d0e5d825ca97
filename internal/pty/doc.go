// Package pty holds what its users host and spawn share: deadlines and a size
// for a pty's master, and Linux's codes for line speeds.
package pty
