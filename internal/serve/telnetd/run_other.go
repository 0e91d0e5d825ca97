//go:build !linux && !darwin && !freebsd

package telnetd

import (
	"context"
	"fmt"
	"runtime"
)

// Run fails: there is no pty to run a program on.
func Run(context.Context, *Config) error {
	return StartError{fmt.Errorf("telnetd does not run on %s; `teltool serve` does", runtime.GOOS)}
}

// LogStartError reports false: there is no inetd here.
func (*Config) LogStartError(error) bool { return false }
