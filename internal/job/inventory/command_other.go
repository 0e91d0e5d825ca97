//go:build !unix

package inventory

import (
	"context"
	"os/exec"
)

// shellCommand returns a command that ends with ctx. What it has started lives on.
func shellCommand(ctx context.Context, text string) *exec.Cmd {
	return exec.CommandContext(ctx, "cmd", "/C", text)
}
