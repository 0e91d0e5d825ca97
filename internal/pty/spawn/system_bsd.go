//go:build unix && !linux

package spawn

import "golang.org/x/sys/unix"

const (
	getTermios = unix.TIOCGETA
	maxLineLen = 1023 // without its end
)
