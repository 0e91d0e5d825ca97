package link

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// maxShutdown is how long a device that has hung up is watched for going down.
	maxShutdown = 20 * time.Second
	// reconnectPause lies between attempts to reach a device that boots.
	reconnectPause = time.Second
)

// A Route is what DialDevice needs to reach a device again.
type Route struct {
	Request transport.Request
	Account Account
	Config  Config
}

// Reboot restarts the device and logs in again, by route if this link drops and route is not nil.
// It returns the device to go on with, and the boot log, which is set after a failure too.
func (d *Device) Reboot(ctx context.Context, options driver.RebootOptions, route *Route) (again *Device, log string, err error) {
	restart, err := d.Device.Reboot(ctx, options)
	if err != nil {
		return nil, restart.Log, err
	}
	if restart.Device != nil {
		return &Device{restart.Device, d.Link}, restart.Log, nil
	}
	_ = d.Link.Close() // The peer has gone.
	if route == nil {
		return nil, restart.Log, fault.Errorf(fault.Closed, "the device hung up to reboot, and a session that the script opened cannot be opened again")
	}
	waiting, cancel := context.WithDeadline(ctx, restart.Deadline)
	defer cancel()
	down := restart.Down || route.goesDown(waiting, min(maxShutdown, options.Wait/3))
	if again, err = route.reconnect(waiting); err != nil {
		if ctx.Err() == nil && waiting.Err() != nil {
			return nil, restart.Log, fault.Errorf(fault.Timeout, "the device did not come back within %v: %w", options.Wait, err)
		}
		return nil, restart.Log, fmt.Errorf("after the reboot: %w", err)
	}
	if warn := route.Account.Warn; !down && warn != nil {
		warn("the device hung up to reboot, but was never seen to be down; check its uptime")
	}
	return again, restart.Log, nil
}

// goesDown reports whether a connection fails or is cut within the given time.
func (r *Route) goesDown(ctx context.Context, within time.Duration) bool {
	watching, cancel := context.WithTimeout(ctx, within)
	defer cancel()
	l, err := Dial(watching, r.Account.Authorize(r.Request, r.Config), r.Config)
	if err != nil {
		return true
	}
	defer l.Close()
	for err == nil {
		err = l.Receive(watching, within, func([]byte) {})
	}
	return errors.Is(err, expect.ErrClosed)
}

// reconnect tries until ctx ends, but never again after a refused password or host key.
func (r *Route) reconnect(ctx context.Context) (*Device, error) {
	var last error
	for {
		device, err := DialDevice(ctx, r.Request, r.Account, r.Config)
		if ctx.Err() == nil || last == nil {
			last = err
		}
		if kind := fault.KindOf(err); err == nil || kind != fault.Connect && kind != fault.Closed && kind != fault.Timeout {
			return device, err
		}
		select {
		case <-time.After(reconnectPause):
		case <-ctx.Done():
			return nil, fault.Errorf(fault.KindOf(ctx.Err()), "%w", last)
		}
	}
}
