package expect

import (
	"fmt"

	"github.com/teltool/teltool/internal/fault"
)

// The reasons for which a wait fails, for errors.Is. A wait can also fail
// with its context's error.
var (
	ErrTimeout = fault.Errorf(fault.Timeout, "timed out")
	ErrClosed  = fault.Errorf(fault.Closed, "the connection closed")
	ErrLimit   = fault.Errorf(fault.Limit, "over the limit")
)

// Error says why a wait failed, what it waited for, and what it last received.
type Error struct {
	Err     error  // the reason
	Awaited string // what would have ended the wait
	Last    string // the end of the text received, with secrets masked
}

func (e *Error) Error() string {
	if e.Last == "" {
		return fmt.Sprintf("%v while waiting for %s; nothing was received", e.Err, e.Awaited)
	}
	return fmt.Sprintf("%v while waiting for %s; last received %q", e.Err, e.Awaited, e.Last)
}

func (e *Error) Unwrap() error { return e.Err }
