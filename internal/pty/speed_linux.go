package pty

import "golang.org/x/sys/unix"

var speeds = [...]struct {
	rate int
	code uint32
}{
	{50, unix.B50}, {75, unix.B75}, {110, unix.B110}, {134, unix.B134}, {150, unix.B150}, {200, unix.B200},
	{300, unix.B300}, {600, unix.B600}, {1200, unix.B1200}, {1800, unix.B1800}, {2400, unix.B2400},
	{4800, unix.B4800}, {9600, unix.B9600}, {19200, unix.B19200}, {38400, unix.B38400}, {57600, unix.B57600},
	{115200, unix.B115200}, {230400, unix.B230400}, {460800, unix.B460800}, {921600, unix.B921600},
}

// Speed returns a terminal's speed, or 0 if it is not a standard one.
func Speed(settings *unix.Termios) int {
	for _, speed := range speeds {
		if speed.code == settings.Cflag&unix.CBAUD {
			return speed.rate
		}
	}
	return 0
}

// SetSpeed chooses the fastest standard speed that is at most rate. It never sets
// zero, which would mean a hang-up.
func SetSpeed(settings *unix.Termios, rate int) {
	for _, speed := range speeds {
		if speed.rate <= rate {
			settings.Cflag = settings.Cflag&^unix.CBAUD | speed.code
		}
	}
}
