package driver

import (
	"context"
	"time"
)

// A Study is what it takes to learn a platform from its device, beyond the Device's own methods.
type Study struct{ *Device }

// Assume drives the device by other facts from now on.
func (s Study) Assume(p *Platform) { s.become(p) }

// GainPrivilege enables, if the prompt calls for that and it has not been tried.
func (s Study) GainPrivilege(ctx context.Context) error { return s.modes.readyWithPrivilege(ctx) }

// Waiting returns the line on which the cursor stands, as after a command that has timed out.
func (s Study) Waiting() string { return string(s.dialog.Tail().Text) }

// Pager returns the pager's line that was last answered, or "".
func (s Study) Pager() string { return s.dialog.Pager() }

// Warn tells a person what they should know of a job that goes on.
func (s Study) Warn(text string) { s.warnf("%s", text) }

// Timeout returns the longest silence.
func (s Study) Timeout() time.Duration { return s.timeout }
