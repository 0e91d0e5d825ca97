package platform

import "slices"

// IsProbe reports whether line is a read-only command that the driver may type to
// gather evidence, on some platform. An older recording has no answer to it.
func IsProbe(line string) bool {
	all, _ := All() // With a broken file there are no probes, and the replay says which line it lacks.
	return line != "" && slices.ContainsFunc(all, func(d *Definition) bool {
		mode := &d.Configure
		readsBack := mode.Enter == "" && d.Config.Command == line
		return readsBack || line == mode.Show || line == mode.Pending || line == mode.Verify
	})
}
