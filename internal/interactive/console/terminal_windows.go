package console

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/windows"
	"golang.org/x/term"

	"github.com/teltool/teltool/engine"
)

// Windows has no signals for these.
var resized, stopped, continued os.Signal

func newKeySource(stdin io.Reader) keySource { return anyKeySource(stdin) }

// makeRaw also turns on escape sequences, which older Windows consoles have off.
func makeRaw(fd int) (*term.State, error) {
	var mode uint32
	if windows.GetConsoleMode(windows.Stdout, &mode) == nil {
		_ = windows.SetConsoleMode(windows.Stdout, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) // Plain text works without.
	}
	return term.MakeRaw(fd)
}

func readProfile(_ int, profile *Profile) { profile.Speed = engine.Speed{} }

// Suspend is for systems that have job control.
func (c *Console) Suspend() error { return errors.New("this system has no job control") }

func (c *Console) stopSelf() {}
