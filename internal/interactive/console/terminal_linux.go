package console

import (
	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/internal/pty"
)

const statusKey = -1 // Linux has none.

func speedOf(settings *unix.Termios) int { return pty.Speed(settings) }
