// Package fault names the ways in which work on a device can fail. The kinds
// are public: scripts catch them and --json prints them.
package fault

import (
	"context"
	"errors"
	"fmt"
)

// Kind is the cause of a failure, under the name that scripts and reports use.
type Kind string

// The kinds. The list may grow, but none is ever renamed.
const (
	Connect    Kind = "connect"    // no connection could be made
	Trust      Kind = "trust"      // a host key or certificate was not accepted
	Timeout    Kind = "timeout"    // what was awaited did not come
	Closed     Kind = "closed"     // the peer hung up
	Auth       Kind = "auth"       // credentials were refused or missing
	Command    Kind = "command"    // the device refused a command
	Question   Kind = "question"   // the device asked something nobody answered
	Incomplete Kind = "incomplete" // a configuration was not known to be whole
	Parse      Kind = "parse"      // a command's output was not understood
	Limit      Kind = "limit"      // a stated limit was passed
	Cancelled  Kind = "cancelled"  // the run was interrupted
	Script     Kind = "script"     // the script itself is at fault
)

// Error is a failure of a known kind.
type Error struct {
	Kind Kind
	Err  error
}

// Errorf returns an Error whose message is formatted as by fmt.Errorf.
func Errorf(kind Kind, format string, args ...any) error {
	return &Error{Kind: kind, Err: fmt.Errorf(format, args...)}
}

func (e *Error) Error() string { return e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// KindOf returns the outermost kind in err's chain. Without one, it returns Cancelled or
// Timeout for a context's error, and otherwise Script.
func KindOf(err error) Kind {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Kind
	}
	switch {
	case errors.Is(err, context.Canceled):
		return Cancelled
	case errors.Is(err, context.DeadlineExceeded):
		return Timeout
	}
	return Script
}
