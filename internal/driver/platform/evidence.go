package platform

import (
	"io/fs"
	"os"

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

// Jobs lists what d has the facts for, beyond running commands.
func (d *Definition) Jobs() (jobs []string) {
	for _, job := range []struct {
		name  string
		known bool
	}{
		{"backup", d.Config.Command != ""},
		{"push", d.CanConfigure()},
		{"apply", d.CanConfigure() && d.Syntax.Tree.Style != "" && len(d.Config.Parts) == 0},
		{"save", d.Save.Command != "" || d.Save.Automatic},
		{"reboot", d.Reboot.Command != ""},
		{"detect", d.Detect.Command != "" || d.Detect.Greeting != nil},
		{"simulate", d.HasSimulator()},
	} {
		if job.known {
			jobs = append(jobs, job.name)
		}
	}
	return jobs
}

// Text returns the file that d was read from.
func (d *Definition) Text() ([]byte, error) {
	if d.File != "" {
		return os.ReadFile(d.File)
	}
	return scripts.FS.ReadFile(builtInFolder + "/" + d.Name + extension)
}
