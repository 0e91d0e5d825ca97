package runner

import (
	"context"
	"fmt"
	"sync"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/suggest"
	"github.com/teltool/teltool/lua"
)

// targetFor returns a device as a script sees it, with its passwords.
func (r *Runner) targetFor(ctx context.Context, d *inventory.Device) (target *lua.Target, err error) {
	target = &lua.Target{Name: d.Name, Host: d.Host, Port: d.Port, Platform: d.Platform, Username: d.Username, Vars: d.Vars()}
	if r.Job.Offline {
		return target, nil
	}
	if target.Password, target.Enable, err = r.Keyring.Lookup(ctx, d); err != nil {
		return nil, err
	}
	target.Logins, err = r.Keyring.Logins(d)
	return target, err
}

// ShareInventory lets scripts reach these devices by name, also those that the job is not run for.
func (r *Runner) ShareInventory(listed []*inventory.Device) {
	byName := sync.OnceValue(func() map[string]*inventory.Device {
		devices := make(map[string]*inventory.Device, len(listed))
		for _, d := range listed {
			devices[d.Name] = d
		}
		return devices
	})
	r.Env.Inventory = func(ctx context.Context, name string) (*lua.Target, error) {
		d := byName()[name]
		if d == nil {
			return nil, unknownDevice(name, listed)
		}
		// Only the devices that were chosen have been checked.
		err := inventory.Check([]*inventory.Device{d})
		if err == nil && !r.Job.Offline {
			err = r.Keyring.Check([]*inventory.Device{d})
		}
		if err != nil {
			return nil, err
		}
		return r.targetFor(ctx, d)
	}
}

func unknownDevice(name string, listed []*inventory.Device) error {
	if meant := suggest.Nearest(name, inventory.Names(listed)); meant != "" {
		return fmt.Errorf("the inventory has no device %.128q; did you mean %.128q?", name, meant)
	}
	return fmt.Errorf("the inventory has no device %.128q", name)
}
