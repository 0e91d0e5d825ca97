//go:build !linux && !darwin && !freebsd

package server

import (
	"errors"
	"fmt"
	"runtime"
)

func (*Login) serve(*Session) error {
	return fmt.Errorf("logins on %s: %w", runtime.GOOS, errors.ErrUnsupported)
}
