// Package simulator plays a fleet of devices, each on a port of its own.
package simulator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"strconv"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/serve/listen"
	"github.com/teltool/teltool/lua"
	"github.com/teltool/teltool/server"
)

// The account of a device that is not given one.
const (
	Username = "admin"
	Password = "demo-password"
	Enable   = "demo-enable"
)

// Behaviour holds the options of device.simulator that devices can share.
type Behaviour struct {
	Username, Password, Enable string
	Config                     *string // nil for the model's own
	Commands                   *string // a folder of answers
	Slow                       time.Duration
	Split, Pager               bool
	Log, Stall, Drop           float64
	Seed                       int // of the first device; each next one's is one more
}

// Options describe a fleet.
type Options struct {
	Platforms []string // assigned to the devices in rotation
	Count     int      // zero for one of each platform
	Hostname  string   // numbered if there are several; empty for sw1, sw2, …
	Listen    string   // of the first device; the others follow a port that is not 0
	TLS       listen.TLS
	Behaviour
	Env lua.Env // for its Stderr, Transcript and Trace
}

// A Fleet is devices that are listening.
type Fleet struct {
	devices []*device
	stop    context.CancelFunc
	running sync.WaitGroup
}

// Demo starts the few devices of --demo. If no platform is named, they are IOS switches.
func Demo(ctx context.Context, name string) (*Fleet, error) {
	if platform.IsAuto(name) {
		name = "cisco_ios"
	}
	return Start(ctx, Options{Platforms: []string{name}, Count: 3})
}

// Start starts devices that serve until the fleet is closed.
func Start(ctx context.Context, options Options) (*Fleet, error) {
	options.Username, options.Password = cmp.Or(options.Username, Username), cmp.Or(options.Password, Password)
	options.Enable, options.Count = cmp.Or(options.Enable, Enable), cmp.Or(options.Count, len(options.Platforms))
	options.Env.Stderr = cmp.Or(options.Env.Stderr, io.Discard)
	f := &Fleet{}
	ctx, f.stop = context.WithCancel(context.WithoutCancel(ctx))
	for i := range options.Count {
		if err := f.add(ctx, &options, i); err != nil {
			return nil, errors.Join(err, f.Close())
		}
	}
	return f, nil
}

func (f *Fleet) add(ctx context.Context, options *Options, index int) error {
	name := options.Platforms[index%len(options.Platforms)]
	if _, err := platform.Load(name); err != nil {
		return err
	}
	address, err := nthAddress(options.Listen, index)
	if err != nil {
		return err
	}
	listener, err := options.TLS.Listen(address)
	if err != nil {
		return err
	}
	d := &device{listener: listener, target: options.target(index, name, listener.Addr().(*net.TCPAddr))}
	d.server = server.Server{Handler: d, Logger: slog.New(slog.NewTextHandler(options.Env.Stderr, nil))}
	d.handler = sync.OnceValues(func() (server.Handler, error) { return f.boot(ctx, options, index, d.target) })
	f.devices = append(f.devices, d)
	f.running.Go(func() { _ = d.server.Serve(listener) }) // It ends only when it is closed.
	if index < len(options.Platforms) {                   // Start one of each platform now, to report bad options early.
		_, err = d.handler()
	}
	return err
}

func nthAddress(first string, index int) (string, error) {
	host, text, _ := net.SplitHostPort(listen.Address(first, 0))
	port, err := net.DefaultResolver.LookupPort(context.Background(), "tcp", text)
	if err != nil {
		return "", fmt.Errorf("cannot listen on %q: %w", first, err)
	}
	if port != 0 {
		port += index
	}
	return net.JoinHostPort(host, strconv.Itoa(port)), nil
}

func (o *Options) target(index int, platform string, address *net.TCPAddr) lua.Target {
	name, host := o.Hostname, address.IP.String()
	if name == "" || o.Count > 1 {
		name = cmp.Or(name, "sw") + strconv.Itoa(index+1)
	}
	if address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return lua.Target{Name: name, Host: host, Port: address.Port, Platform: platform, Username: o.Username, Password: o.Password, Enable: o.Enable}
}

// Targets returns how to reach each device.
func (f *Fleet) Targets() []lua.Target {
	targets := make([]lua.Target, len(f.devices))
	for i, d := range f.devices {
		targets[i] = d.target
	}
	return targets
}

// Announce prints each device's address.
func (f *Fleet) Announce(out io.Writer) {
	for _, d := range f.devices {
		listen.Announce(out, d.listener)
	}
}

// Close drops every client, and waits until nothing of the fleet runs.
func (f *Fleet) Close() error {
	var err error
	f.stop()
	for _, d := range f.devices {
		err = errors.Join(err, d.server.Close(), d.server.Shutdown(context.Background()))
	}
	f.running.Wait()
	return err
}
