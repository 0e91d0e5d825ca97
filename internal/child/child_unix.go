//go:build unix

package child

import (
	"cmp"
	"context"
	"os/exec"
	"syscall"
)

// Shell returns the command for a line of the system's shell.
func Shell(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", line)
}

// UserShell returns the command for a line of the user's own shell. Without a line it is interactive.
func UserShell(getenv func(string) string, line string) *exec.Cmd {
	cmd := exec.Command(cmp.Or(getenv("SHELL"), "/bin/sh"))
	if line != "" {
		cmd.Args = append(cmd.Args, "-c", line)
	}
	return cmd
}

// Group puts cmd out of reach of Ctrl-C, in a process group of its own.
func Group(cmd *exec.Cmd) *exec.Cmd { return isolate(cmd, &syscall.SysProcAttr{Setpgid: true}) }

// Detach is Group, and also takes the terminal from cmd. It is for the programs that finish a job.
func Detach(cmd *exec.Cmd) *exec.Cmd { return isolate(cmd, &syscall.SysProcAttr{Setsid: true}) }

func isolate(cmd *exec.Cmd, attributes *syscall.SysProcAttr) *exec.Cmd {
	cmd.SysProcAttr = attributes
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// Inert makes a peer's text safe as the value of a variable. Here it is so already: sh never
// takes a variable's value for a command.
func Inert(text string) string { return text }

func start(cmd *exec.Cmd) error { return cmd.Start() }

func variableName(name string) string { return name }
