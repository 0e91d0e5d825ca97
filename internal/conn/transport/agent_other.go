//go:build !windows

package transport

import (
	"context"
	"io"
	"net"
	"os"
)

// dialAgent connects to the SSH agent at socket, the value of SSH_AUTH_SOCK.
func dialAgent(ctx context.Context, socket string) (io.ReadWriteCloser, error) {
	if socket == "" {
		return nil, os.ErrNotExist
	}
	return new(net.Dialer).DialContext(ctx, "unix", socket)
}
