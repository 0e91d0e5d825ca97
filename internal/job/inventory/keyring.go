package inventory

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxCommands is how many password commands run at once, whatever the number of jobs.
	maxCommands = 8
	// maxCommandOutput is how much of a password command's output is looked at.
	maxCommandOutput = 64 << 10
)

// Fallback is where a password comes from when a device's row does not say.
type Fallback struct {
	Command string // a shell command that prints it; used instead of Value if set
	Value   string
}

// Keyring finds the passwords of devices.
type Keyring struct {
	getenv           func(string) string
	password, enable Fallback
	commands         chan struct{}
}

// NewKeyring returns a Keyring that reads the variables named in rows with getenv.
func NewKeyring(getenv func(string) string, password, enable Fallback) *Keyring {
	return &Keyring{getenv, password, enable, make(chan struct{}, maxCommands)}
}

// Check reports the first variable that a device needs and that is not set.
func (k *Keyring) Check(devices []*Device) error {
	for _, d := range devices {
		for _, columns := range [][2]standardColumn{{columnPassword, columnPasswordEnv}, {columnEnable, columnEnableEnv}} {
			if variable := d.row.cell(columns[1]); variable != "" && k.listed(d, columns[0], columns[1]) == "" {
				return fmt.Errorf("%s: %s names the variable %.128s, which is empty or not set", d.Place(), standardNames[columns[1]], variable)
			}
		}
	}
	return nil
}

// Lookup returns a device's login and enable passwords. Either may be empty.
func (k *Keyring) Lookup(ctx context.Context, d *Device) (password, enable string, err error) {
	if password = k.listed(d, columnPassword, columnPasswordEnv); password == "" {
		if password, err = k.fallBack(ctx, d, k.password); err != nil {
			return "", "", err
		}
	}
	if enable = k.listed(d, columnEnable, columnEnableEnv); enable == "" {
		enable, err = k.fallBack(ctx, d, k.enable)
	}
	return password, enable, err
}

func (k *Keyring) listed(d *Device, value, variable standardColumn) string {
	if name := d.row.cell(variable); name != "" {
		return cmp.Or(d.row.cell(value), k.getenv(name))
	}
	return d.row.cell(value)
}

// fallBack returns the first line that the command prints, as with pass(1). The device is
// passed in environment variables, never in the command's text.
func (k *Keyring) fallBack(ctx context.Context, d *Device, fallback Fallback) (string, error) {
	if fallback.Command == "" {
		return fallback.Value, nil
	}
	select {
	case k.commands <- struct{}{}:
		defer func() { <-k.commands }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", fallback.Command)
	if runtime.GOOS == "windows" {
		cmd = exec.CommandContext(ctx, "cmd", "/C", fallback.Command)
	}
	cmd.Env = append(os.Environ(), "TELTOOL_NAME="+d.Name, "TELTOOL_HOST="+d.Host,
		"TELTOOL_PORT="+strconv.Itoa(d.Port), "TELTOOL_USERNAME="+d.Username)
	var stdout, stderr limitedBuffer
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, time.Second
	err := cmd.Run()
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case cmd.ProcessState == nil || !cmd.ProcessState.Success(): // An agent that it left running is no failure.
		return "", fault.Errorf(fault.Auth, "the password command failed: %s", strings.TrimSuffix(fmt.Sprintf("%v: %.200s", err, stderr.firstLine()), ": "))
	case stdout.firstLine() == "":
		return "", fault.Errorf(fault.Auth, "the password command printed nothing")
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
