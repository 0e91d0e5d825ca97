// Package child starts the programs that finish a job, such as git and hooks.
// They are out of reach of the Ctrl-C that stops the job's devices.
package child

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Command is exec.CommandContext for such a program. If ctx ends, so does all that it started.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.WaitDelay = time.Second // for what it leaves running, which may hold its output open
	detach(cmd)
	return cmd
}

// EnvironWithout returns the environment less some variables.
func EnvironWithout(names ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(names, name)
	})
}
