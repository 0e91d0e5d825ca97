package rollout

import (
	"context"
	"fmt"
	"time"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// Sessions log in again to the device of a Rollout.
type Sessions interface {
	// IsConsole reports whether the device has only one session, as on a console port.
	IsConsole() bool
	// Second logs in on another connection, with the password that the change sets.
	Second(ctx context.Context) (*driver.Device, error)
	// Again ends the first session and logs in anew. With recovering, it also tries the old password.
	Again(ctx context.Context, recovering bool) (*driver.Device, error)
}

// check proves that the device can still be logged in to, and runs the tests.
func (r *Rollout) check(ctx context.Context) error {
	if r.Verify == nil && r.timer == nil && (!r.Rollback || !r.Save) {
		return nil
	}
	if r.timer != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, r.timer.lastMoment())
		defer cancel()
	}
	fresh, err := r.logInAfresh(ctx)
	if err == nil && r.Verify != nil {
		if err = r.Verify(ctx, fresh); err != nil {
			err = fmt.Errorf("the change failed its tests: %w", err)
		}
	}
	if r.timer != nil && time.Now().After(r.timer.lastMoment()) {
		return fault.Errorf(fault.Timeout, "the change was not proved before its timer of %v ran out", r.timer.length)
	}
	return err
}

func (r *Rollout) logInAfresh(ctx context.Context) (fresh *driver.Device, err error) {
	if r.fresh != nil {
		return r.fresh, nil
	}
	if err := r.note(StepCheck, driver.Line{}); err != nil {
		return nil, err
	}
	if r.Sessions.IsConsole() {
		if fresh, err = r.Sessions.Again(ctx, false); err == nil {
			r.adopt(fresh)
		}
	} else {
		fresh, err = r.Sessions.Second(ctx)
	}
	if err == nil && fresh.Platform().Config.Command != "" { // An account that has lost its privilege is locked out too.
		err = fresh.GainPrivilege(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("a fresh login failed after the change: %w", err)
	}
	r.fresh = fresh
	return fresh, nil
}

// adopt goes on in a session that has replaced the first, with the same variant of configuration mode.
func (r *Rollout) adopt(d *driver.Device) {
	r.dropCandidate()
	r.Device, r.dropCandidate = d, d.UseVariant(r.candidate)
}
