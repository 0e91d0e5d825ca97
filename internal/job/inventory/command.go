package inventory

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/child"
	"github.com/teltool/teltool/internal/fault"
)

// DefaultCommandTimeout is how long a password command may take. It leaves a person time to unlock a vault.
const DefaultCommandTimeout = 30 * time.Second

const (
	// maxCommands is how many password commands run at once, whatever the number of jobs.
	// One that has taken slowCommand no longer counts, so that hung ones hold up no other device.
	maxCommands = 8
	slowCommand = time.Second
	// maxCommandOutput is how much of a password command's output is looked at.
	maxCommandOutput = 64 << 10
)

// run returns the first line that a command prints, as with pass(1). The device is
// passed in environment variables, never in the command's text.
func (k *Keyring) run(ctx context.Context, d *Device, what, command string) (string, error) {
	select {
	case k.commands <- struct{}{}:
		release := sync.OnceFunc(func() { <-k.commands })
		defer release()
		defer time.AfterFunc(slowCommand, release).Stop()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	timeout := cmp.Or(k.Timeout, DefaultCommandTimeout)
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	cmd := child.Group(child.Shell(limited, command))
	cmd.Env = append(os.Environ(), "TELTOOL_NAME="+d.Name, "TELTOOL_HOST="+d.Host,
		"TELTOOL_PORT="+strconv.Itoa(d.Port), "TELTOOL_USERNAME="+d.Username)
	var stdout, stderr limitedBuffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := child.Run(cmd)
	switch failed := cmd.ProcessState == nil || !cmd.ProcessState.Success(); { // An agent that it left running is no failure.
	case ctx.Err() != nil:
		return "", ctx.Err()
	case failed && limited.Err() != nil:
		return "", fault.Errorf(fault.Auth, "the %s command did not finish within %v (--password-timeout); it cannot ask at the terminal, so unlock what it needs first", what, timeout)
	case failed:
		return "", fault.Errorf(fault.Auth, "the %s command failed: %s", what, strings.TrimSuffix(fmt.Sprintf("%v: %.200s", err, stderr.firstLine()), ": "))
	case stdout.firstLine() == "":
		return "", fault.Errorf(fault.Auth, "the %s command printed nothing", what)
	}
	return stdout.firstLine(), nil
}

// limitedBuffer keeps the start of what is written to it.
type limitedBuffer []byte

func (h *limitedBuffer) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), maxCommandOutput-len(*h))]...)
	return len(p), nil
}

func (h *limitedBuffer) firstLine() string {
	line, _, _ := strings.Cut(string(*h), "\n")
	return strings.TrimSuffix(line, "\r")
}
