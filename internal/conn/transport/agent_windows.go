package transport

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/windows"
)

const (
	pipePrefix = `\\.\pipe\`
	// openSSHAgent is where the ssh-agent service of Windows listens, as do 1Password and others.
	openSSHAgent = pipePrefix + "openssh-ssh-agent"
	// A pipe is busy between accepting one client and listening for the next.
	busyPipePause = 10 * time.Millisecond
)

// dialAgent connects to the SSH agent at socket, the value of SSH_AUTH_SOCK, or else to OpenSSH's.
func dialAgent(ctx context.Context, socket string) (io.ReadWriteCloser, error) {
	if pipe := filepath.FromSlash(socket); strings.HasPrefix(strings.ToLower(pipe), pipePrefix) {
		return dialPipe(ctx, pipe)
	}
	if socket != "" { // Git Bash sets it to a file that only its own programs can use.
		if conn, err := new(net.Dialer).DialContext(ctx, "unix", socket); err == nil {
			return conn, nil
		}
	}
	return dialPipe(ctx, openSSHAgent)
}

func dialPipe(ctx context.Context, path string) (io.ReadWriteCloser, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	// Overlapped, so that Close ends a read. The agent may learn who we are, but not act as us.
	const flags = windows.FILE_FLAG_OVERLAPPED | windows.SECURITY_SQOS_PRESENT | windows.SECURITY_IDENTIFICATION
	for {
		handle, err := windows.CreateFile(name, windows.GENERIC_READ|windows.GENERIC_WRITE, 0, nil, windows.OPEN_EXISTING, flags, 0)
		if err == nil {
			return os.NewFile(uintptr(handle), path), nil
		} else if !errors.Is(err, windows.ERROR_PIPE_BUSY) {
			return nil, err
		}
		select {
		case <-time.After(busyPipePause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
