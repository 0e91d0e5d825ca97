package console

import (
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

const (
	getTermios = unix.TCGETS
	statusKey  = -1 // Linux has none.
)

func speedOf(settings *unix.Termios) int { return pty.Speed(settings) }
