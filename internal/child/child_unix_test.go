//go:build unix

package child

import (
	"context"
	"io"
	"os"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestAChildHasItsOwnGroupWhichEndsWithIt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	output, input, err := os.Pipe()
	peertest.Check(t, err)
	defer output.Close()
	cmd := Detach(Shell(ctx, "sleep 1000 & echo; wait"))
	cmd.Stdout = input
	peertest.Check(t, Start(cmd))
	input.Close()
	_, err = output.Read(make([]byte, 1))
	peertest.Check(t, err)
	if group, _ := syscall.Getpgid(cmd.Process.Pid); group == syscall.Getpgrp() {
		t.Error("Ctrl-C would reach it")
	}
	cancel()
	_, _ = io.ReadAll(output) // which ends only when sleep has
	if cmd.Wait() == nil {
		t.Error("it was not killed")
	}
}
