package platform

import (
	"io/fs"

	"github.com/teltool/teltool/scripts"
)

// Evidence is what a platform's facts have been checked against.
type Evidence string

// The kinds of evidence, from the strongest. A user's file need not state any.
const (
	Program   Evidence = "program"   // the real program, in our tests
	Recording Evidence = "recording" // a recording of a real device
	Published Evidence = "published" // nothing: they come from manuals and other tools
)

// HasSimulator reports whether d is built in, with a simulator of its own.
func (d *Definition) HasSimulator() bool { return d.File == "" && d.Simulator == d.Name }

func isSimulated(name string) bool {
	_, err := fs.Stat(scripts.FS, "simulators/"+name+extension)
	return err == nil
}
