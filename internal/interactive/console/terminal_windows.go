package console

import (
	"errors"
	"os"

	"golang.org/x/term"

	"github.com/teltool/teltool/engine"
)

// Windows has no signals for these.
var resized, stopped os.Signal

func makeRaw(fd int) (*term.State, error) {
	EnableEscapes(os.Stdout) // Plain text works without.
	return term.MakeRaw(fd)
}

func readProfile(_ int, profile *Profile) { profile.Speed = engine.Speed{} }

// Suspend is for systems that have job control.
func (c *Console) Suspend() error { return errors.New("this system has no job control") }

func (c *Console) stopSelf() {}
