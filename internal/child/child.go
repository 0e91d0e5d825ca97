// Package child starts other programs: hooks, password commands, git and the commands of scripts.
// It holds all that differs between /bin/sh with its process groups, and cmd.exe with its jobs.
//
// A command from [Shell] or [exec.CommandContext] is run with [Run] or [Start].
package child

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// outputGrace is how long to wait for what a program leaves running, which may hold its output open.
const outputGrace = time.Second

// Run is [Start], and then waits for the program.
func Run(cmd *exec.Cmd) error {
	if err := Start(cmd); err != nil {
		return err
	}
	return cmd.Wait()
}

// Start starts a command that has a context. If that ends first, the program is killed, and after
// [Group] or [Detach] so is all that it started. On Windows that is always so, since cmd.exe
// never hands its own process over to a command.
func Start(cmd *exec.Cmd) error {
	cmd.WaitDelay = outputGrace
	return start(cmd)
}

// EnvironWithout returns the environment less some variables, whose names are in upper case.
func EnvironWithout(names ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(names, variableName(name))
	})
}
