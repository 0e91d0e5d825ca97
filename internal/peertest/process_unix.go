//go:build unix

package peertest

import (
	"os"
	"os/exec"
	"syscall"
)

// Unprivileged makes cmd run as nobody if the test runs as root.
func Unprivileged(cmd *exec.Cmd) *exec.Cmd {
	if os.Geteuid() == 0 {
		attributes(cmd).Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return cmd
}

func detach(cmd *exec.Cmd) { attributes(cmd).Setsid = true }

func attributes(cmd *exec.Cmd) *syscall.SysProcAttr {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	return cmd.SysProcAttr
}

func kill(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
