//go:build !unix

package spawn

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
)

func startOnPty(*exec.Cmd, int, int) (*os.File, error) {
	return nil, fmt.Errorf("this system has no ptys: %w", errors.ErrUnsupported)
}

func killGroup(leader *os.Process) { _ = leader.Kill() }
