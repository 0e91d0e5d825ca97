package simulator

import (
	"context"
	"net"
	"sync"

	"github.com/teltool/teltool/lua"
	"github.com/teltool/teltool/server"
)

// A device gets its VM with its first client, so that a large fleet starts at once.
type device struct {
	target   lua.Target
	listener net.Listener
	server   server.Server
	handler  func() (server.Handler, error)
}

func (d *device) ServeTelnet(s *server.Session) {
	handler, err := d.handler()
	if err != nil {
		s.Logger().Error("the device cannot start", "device", d.target.Name, "error", err)
		return
	}
	handler.ServeTelnet(s)
}

var script = sync.OnceValues(func() (*lua.Script, error) {
	return lua.Compile("", []byte(`
		local options = arg.params.behaviour
		options.hostname = arg.params.hostname
		return device.simulator(arg[1], options)`))
})

type params struct {
	Behaviour Behaviour
	Hostname  *string // nil to take it from the configuration
}

// boot starts a device's script, which then runs until ctx ends.
func (f *Fleet) boot(ctx context.Context, options *Options, index int, target lua.Target) (server.Handler, error) {
	simulate, err := script()
	if err != nil {
		return nil, err
	}
	own := params{Behaviour: options.Behaviour}
	own.Behaviour.Seed += index
	if options.Config == nil || options.Hostname != "" {
		own.Hostname = &target.Name
	}
	env := options.Env
	env.Args, env.Params, env.Password, env.Enable = []string{target.Platform}, own, target.Password, target.Enable

	started, ended := make(chan server.Handler), make(chan error, 1)
	f.running.Go(func() {
		ended <- simulate.Serve(ctx, env, func(ctx context.Context, handler server.Handler) error {
			started <- handler
			<-ctx.Done()
			return nil
		})
	})
	select {
	case handler := <-started:
		return handler, nil
	case err := <-ended:
		return nil, err
	}
}
