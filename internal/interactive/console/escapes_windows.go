package console

import (
	"os"

	"golang.org/x/sys/windows"
)

// EnableEscapes makes a terminal act on escape sequences, such as those for colour, and reports
// whether it does. The classic console prints them as text unless it is asked.
func EnableEscapes(terminal *os.File) bool {
	var mode uint32
	handle := windows.Handle(terminal.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
