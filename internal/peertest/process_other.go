//go:build !unix

package peertest

import (
	"os"
	"os/exec"
)

// Unprivileged returns cmd: there is no root to drop here.
func Unprivileged(cmd *exec.Cmd) *exec.Cmd { return cmd }

func detach(*exec.Cmd) {}

func kill(process *os.Process) { _ = process.Kill() }
