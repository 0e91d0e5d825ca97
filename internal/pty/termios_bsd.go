//go:build unix && !linux

package pty

import "golang.org/x/sys/unix"

// The requests that get and set a terminal's modes.
const (
	GetTermios = unix.TIOCGETA
	SetTermios = unix.TIOCSETA
)
