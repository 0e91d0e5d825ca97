package console

import "golang.org/x/sys/unix"

const (
	getTermios = unix.TCGETS
	statusKey  = -1 // Linux has none.
)

func baud(settings *unix.Termios) int {
	return map[uint32]int{
		unix.B50: 50, unix.B75: 75, unix.B110: 110, unix.B134: 134, unix.B150: 150, unix.B200: 200,
		unix.B300: 300, unix.B600: 600, unix.B1200: 1200, unix.B1800: 1800, unix.B2400: 2400,
		unix.B4800: 4800, unix.B9600: 9600, unix.B19200: 19200, unix.B38400: 38400, unix.B57600: 57600,
		unix.B115200: 115200, unix.B230400: 230400, unix.B460800: 460800, unix.B921600: 921600,
	}[settings.Cflag&unix.CBAUD]
}
