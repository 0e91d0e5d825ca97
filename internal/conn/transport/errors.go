package transport

import (
	"errors"
	"io"
	"net"
	"os"

	"github.com/teltool/teltool/internal/fault"
)

// within says where err happened, in plain words. It keeps the kind of err,
// which is connect if it had none.
func within(place string, err error) error {
	kind := fault.Connect
	if known, ok := errors.AsType[*fault.Error](err); ok {
		kind = known.Kind
	} else {
		err = plain(err)
	}
	return fault.Errorf(kind, "%s: %w", place, err)
}

// plain strips the layers in which package net repeats the address.
func plain(err error) error {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return &reworded{lookup.Err, err}
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		if call.Syscall == "bind" {
			return call
		}
		return call.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &reworded{"the peer hung up", err}
	}
	if operation, ok := errors.AsType[*net.OpError](err); ok {
		return operation.Err
	}
	return err
}

// reworded keeps an error for errors.As, under a message of our own.
type reworded struct {
	message string
	cause   error
}

func (e *reworded) Error() string { return e.message }

func (e *reworded) Unwrap() error { return e.cause }

func isTimeout(err error) bool {
	network, ok := errors.AsType[net.Error](err)
	return ok && network.Timeout()
}
