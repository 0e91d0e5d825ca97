package shell

import (
	"errors"
	"syscall"
)

func setRoute(_ syscall.RawConn, option []byte) error {
	if option != nil {
		return errors.New("this system has no source routes")
	}
	return nil
}
