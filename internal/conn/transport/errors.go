package transport

import (
	"errors"
	"io"
	"net"
	"os"

	"github.com/teltool/teltool/internal/fault"
)

// errorAt adds the place to err's message. It keeps err's kind; the default is
// fault.Connect.
func errorAt(place string, err error) error {
	kind := fault.Connect
	if known, ok := errors.AsType[*fault.Error](err); ok {
		kind = known.Kind
	} else {
		err = unwrapNetError(err)
	}
	return fault.Errorf(kind, "%s: %w", place, err)
}

// unwrapNetError removes the wrappers in which package net repeats the address.
func unwrapNetError(err error) error {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return &rewordedError{lookup.Err, err}
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		if call.Syscall == "bind" {
			return call
		}
		return fault.Portable(call.Err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &rewordedError{"the peer hung up", err}
	}
	if operation, ok := errors.AsType[*net.OpError](err); ok {
		return fault.Portable(operation.Err)
	}
	return err
}

// rewordedError keeps an error for errors.As, under a message of our own.
type rewordedError struct {
	message string
	cause   error
}

func (e *rewordedError) Error() string { return e.message }

func (e *rewordedError) Unwrap() error { return e.cause }

func isTimeout(err error) bool {
	network, ok := errors.AsType[net.Error](err)
	return ok && network.Timeout()
}
