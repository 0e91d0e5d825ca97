package child

import (
	"context"
	"os/exec"
	"syscall"
)

// Shell is Command for a line of the system's shell.
func Shell(ctx context.Context, line string) *exec.Cmd {
	cmd := Command(ctx, "cmd")
	cmd.SysProcAttr.CmdLine = `cmd /S /C "` + line + `"` // cmd does not read Go's quoting
	return cmd
}

func detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
