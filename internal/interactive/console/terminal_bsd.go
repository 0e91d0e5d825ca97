//go:build darwin || dragonfly || freebsd || netbsd || openbsd

package console

import "golang.org/x/sys/unix"

const statusKey = unix.VSTATUS

func speedOf(settings *unix.Termios) int { return int(settings.Ospeed) }
