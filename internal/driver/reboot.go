package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// interruptKey is Ctrl-C.
const interruptKey = "\x03"

// RebootOptions adjust a reboot.
type RebootOptions struct {
	Wait    time.Duration // for the device to go and to come back
	Save    bool          // save the configuration first
	Command string        // if not the platform's
	Answers []Answer      // go before the platform's
}

// A Restart is what was seen of a reboot on the session that began it.
type Restart struct {
	// Log is all that the device printed, with secrets masked. It is set after a failure too.
	Log string
	// Device has logged in again, on a console. It is nil if the connection dropped.
	Device *Device
	// Down says that the device is known to have gone down. A hang-up does not show
	// that, since a device may end its sessions well before it stops taking new ones.
	Down bool
	// Deadline is when Wait ends.
	Deadline time.Time
}

// Reboot restarts the device, and follows it until the connection drops or it can be logged
// in to again. It declines any offer to save. Unless it fails, d is of no more use.
func (d *Device) Reboot(ctx context.Context, options RebootOptions) (Restart, error) {
	facts := &d.platform.Reboot
	command := cmp.Or(options.Command, facts.Command)
	if command == "" {
		return Restart{}, d.cannot("reboot")
	}
	if err := config.CheckLine(command); err != nil {
		return Restart{}, d.flawError(fault.Script, err)
	}
	if err := d.prepareReboot(ctx, options.Save); err != nil {
		return Restart{}, err
	}
	restart, err := followReboot(ctx, d, command, options)
	if isRefusal(err) && options.Command == "" && facts.Otherwise != "" && d.ready(ctx) == nil {
		return followReboot(ctx, d, facts.Otherwise, options)
	}
	return restart, err
}

func (d *Device) prepareReboot(ctx context.Context, save bool) error {
	if err := d.ready(ctx); err != nil {
		return err
	}
	if err := d.modes.backOut(ctx); err != nil {
		return err
	}
	if d.platform.Config.Command != "" { // A device of no known make may have no privileges.
		if err := d.modes.readyWithPrivilege(ctx); err != nil {
			return err
		}
	}
	if save {
		return d.Save(ctx)
	}
	return nil
}

func followReboot(ctx context.Context, d *Device, command string, options RebootOptions) (restart Restart, err error) {
	restart.Deadline = time.Now().Add(options.Wait)
	waiting, cancel := context.WithDeadline(ctx, restart.Deadline)
	defer cancel()

	b, dropped := newBoot(d, command, options), false
	err = d.converse(waiting, b, options.Wait, func(cause error) error {
		dropped = errors.Is(cause, expect.ErrClosed) && b.wasConfirmed()
		switch {
		case dropped:
			return nil
		case ctx.Err() == nil && (waiting.Err() != nil || errors.Is(cause, expect.ErrTimeout)):
			cause = fmt.Errorf("%w after %v", expect.ErrTimeout, options.Wait)
		}
		return &expect.Error{Err: cause, Awaited: b.awaited(), Last: d.dialog.Secrets.Tail(d.dialog.Screen().Text())}
	})
	restart.Log = d.dialog.Secrets.Mask(dialog.TrimBlankLines(string(d.dialog.Screen().Text())))
	if err != nil {
		return restart, err
	}
	// A connection that died silently is found dead only much later, perhaps by the restarted device.
	if restart.Down = !dropped || b.sawBoot() || b.nudges > 0; dropped {
		return restart, nil
	}

	again := d.options
	again.Platform, again.Candidates = d.platform, nil
	again.Console = Account{} // The console server has not restarted.
	d.session.Unread([]byte(b.greeting))
	if restart.Device, err = Open(ctx, d.session, again); err != nil {
		return restart, fmt.Errorf("after the reboot: %w", err)
	}
	return restart, nil
}
