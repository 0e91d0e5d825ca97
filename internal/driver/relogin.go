package driver

import (
	"context"
	"slices"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// maxLogouts allows for devices on which the way out first only gives up privilege.
const maxLogouts = 3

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
			d.leftConsole = true
			d.session.Unread(slices.Clone(d.dialog.Tail().Text)) // The next login need not press Enter to see its prompt.
			return nil
		}
	}
	return d.dialog.Errorf(fault.Command, "the console is still at %q after logging out", d.Prompt())
}
