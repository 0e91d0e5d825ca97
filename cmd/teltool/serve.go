package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/serve/listen"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/lua"
	"github.com/teltool/teltool/server"
)

type serveFlags struct {
	*process
	listen, replay string
	tls            listen.TLS
	verbose, trace bool
}

func newServeCommand(p *process) *cobra.Command {
	f, simulated := &serveFlags{process: p}, newSimulatorFlags()
	cmd := &cobra.Command{
		Use:   "serve FILE.lua [ARG...] | --device PLATFORM | --replay FILE",
		Short: "Play a device: from a script, a built-in simulator or a recording",
		Long: `Play a device until interrupted. A script returns its handler, a function that is
called with each client's session. A simulator's account is that of $TELTOOL_USERNAME,
$TELTOOL_PASSWORD and $TELTOOL_ENABLE, or else admin, demo-password and demo-enable.`,
		Example: `  teltool serve greeter.lua --listen 2323
  teltool serve --device cisco_ios --count 50 --write-inventory lab.csv
  teltool serve --replay logs/sw1.cast`,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			defer f.treatOutputAsLog()()
			switch chosen := simulated.given(); {
			case f.replay != "" && (len(args) > 0 || chosen != "" || f.verbose || f.trace):
				return usageError(cmd, errors.New("--replay cannot be used with a script, a simulator's flags, --verbose or --trace"))
			case f.replay != "":
				return f.serveReplay(ctx)
			case len(args) > 0 && chosen != "":
				return usageError(cmd, fmt.Errorf("--%s is for a simulator, and cannot be used with a script", chosen))
			case len(args) > 0:
				return f.serveScript(ctx, args[0], args[1:])
			case len(simulated.Platforms) > 0:
				return simulated.serve(ctx, f)
			}
			return usageError(cmd, errors.New("serve needs a script, --device or --replay"))
		},
	}
	cmd.Flags().StringVar(&f.listen, "listen", "", "`ADDR` to listen on, as PORT or HOST:PORT (default 127.0.0.1 and a free port)")
	cmd.Flags().StringVar(&f.replay, "replay", "", "play the device in `FILE`, a recording made with --cast")
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "show what clients type")
	cmd.Flags().BoolVar(&f.trace, "trace", false, "show negotiation and bytes")
	f.tls.AddFlags(cmd.Flags())
	addFlagGroups(cmd, simulated.set)
	return cmd
}

func (f *serveFlags) env() lua.Env {
	env := lua.Env{Stdin: f.stdin, Stdout: f.stdout, Stderr: f.stderr, LookupEnv: os.LookupEnv, Environ: os.Environ, Verbose: f.verbose}
	if f.verbose {
		env.Transcript = printable.NewWriter(f.stderr)
	}
	if f.trace {
		env.Trace = f.stderr
	}
	return env
}

func (f *serveFlags) serveScript(ctx context.Context, path string, args []string) error {
	script, err := runner.Load(path, f.stdin)
	if err != nil {
		return err
	}
	env, listening := f.env(), false
	env.Args = args
	err = script.Serve(ctx, env, func(ctx context.Context, handler server.Handler) error {
		return f.serveHandler(ctx, handler, &listening)
	})
	switch {
	case ctx.Err() != nil:
		return nil
	case listening:
		return failed(err)
	}
	return err
}

// serveHandler serves until ctx ends. It sets *listening once the socket is open.
func (f *serveFlags) serveHandler(ctx context.Context, handler server.Handler, listening *bool) error {
	listener, err := f.tls.Listen(listen.Address(f.listen, 0))
	if err != nil {
		return err
	}
	*listening = true
	listen.Announce(f.stdout, listener)
	srv := server.Server{Handler: handler, Logger: slog.New(slog.NewTextHandler(f.stderr, nil))}
	defer context.AfterFunc(ctx, func() { _ = srv.Close() })() // Serve then says that it is closed.
	if err := srv.Serve(listener); !errors.Is(err, server.ErrServerClosed) {
		return err
	}
	return nil
}
