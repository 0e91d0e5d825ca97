package platform

import (
	"slices"

	"github.com/teltool/teltool/internal/driver"
)

// IsProbe reports whether line is a read-only command that the driver may type to
// gather evidence, on some platform. An older recording has no answer to it.
// A command of detection is one only if another is around it: elsewhere it is the user's own.
func IsProbe(line string, around []string) bool {
	all, _ := All() // A broken file has no probes, and the replay says which line it lacks.
	detects := func(command string) bool {
		return command != "" && slices.ContainsFunc(all, func(d *Definition) bool { return d.Detect.Command == command })
	}
	if detects(line) && slices.ContainsFunc(around, detects) {
		return true
	}
	return line != "" && slices.ContainsFunc(all, func(d *Definition) bool {
		mode := &d.Configure
		readsBack := mode.Enter == "" && d.Config.Command == line
		findsCandidate := slices.ContainsFunc(d.Rollout.Candidate.Probes, func(p driver.Probe) bool { return p.Command == line })
		return readsBack || findsCandidate || line == mode.Show || line == mode.Pending || line == mode.Verify || line == d.Shell.Status || line == d.Shell.Uptime
	})
}
