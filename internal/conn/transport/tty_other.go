//go:build !unix

package transport

import "errors"

// A tty adds nothing here: Windows locks a port by itself.
type tty struct{}

func openTTY(string) (*tty, error) { return new(tty), nil }

func (*tty) close() error { return nil }

func (*tty) setFlow(flow int) error {
	if flow != flowNone {
		return errors.New("flow control of a local port is not supported on this system")
	}
	return nil
}
