package spawn

import "golang.org/x/sys/unix"

const (
	getTermios = unix.TCGETS
	maxLineLen = 4095 // without its end
)
