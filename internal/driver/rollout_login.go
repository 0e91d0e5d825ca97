package driver

import (
	"context"
	"fmt"
	"time"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// maxLogouts allows for devices on which the way out first only gives up privilege.
const maxLogouts = 3

// Sessions log in again to the device of a Rollout.
type Sessions interface {
	// IsConsole reports whether the device has only one session, as on a console port.
	IsConsole() bool
	// Second logs in on another connection, with the password that the change sets.
	Second(ctx context.Context) (*Device, error)
	// Again ends the first session and logs in anew. With recovering, it also tries the old password.
	Again(ctx context.Context, recovering bool) (*Device, error)
}

// check proves that the device can still be logged in to, and runs the tests.
func (r *Rollout) check(ctx context.Context) error {
	if r.Verify == nil && r.timer == nil && !(r.Rollback && r.Save) {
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

func (r *Rollout) logInAfresh(ctx context.Context) (fresh *Device, err error) {
	if r.fresh != nil {
		return r.fresh, nil
	}
	if err := r.note(StepCheck, Line{}); err != nil {
		return nil, err
	}
	if r.Sessions.IsConsole() {
		if fresh, err = r.Sessions.Again(ctx, false); err == nil {
			r.adopt(fresh)
		}
	} else {
		fresh, err = r.Sessions.Second(ctx)
	}
	if err == nil && fresh.platform.Config.Command != "" { // An account that has lost its privilege is locked out too.
		err = fresh.modes.readyWithPrivilege(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("a fresh login failed after the change: %w", err)
	}
	r.fresh = fresh
	return fresh, nil
}

// adopt goes on in a session that has replaced the first, with the same variant of configuration mode.
func (r *Rollout) adopt(d *Device) { d.platform, r.Device = r.Device.platform, d }

// Account returns the one that the device let in.
func (d *Device) Account() Account {
	return Account{Username: d.options.Username, Password: d.options.Password, Enable: d.options.Enable}
}

// WasWoken reports whether the line said nothing until Enter was pressed, as a console does.
func (d *Device) WasWoken() bool { return d.woken }

// LeaveConsole logs out, and fails unless the prompt is seen to go. The Device is of no use after that.
func (d *Device) LeaveConsole(ctx context.Context) error {
	if err := d.ready(ctx); err != nil {
		return err
	}
	d.mustLogOut = true
	for range maxLogouts {
		if d.Logout(ctx); d.dialog.State() != dialog.Ready {
			return nil
		}
	}
	return d.dialog.Errorf(fault.Command, "the console is still at %q after logging out", d.Prompt())
}
