//go:build linux || darwin || freebsd

package telnetd

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/teltool/teltool/server"
)

// shutdownGrace is how long clients get to take their last output.
const shutdownGrace = 2 * time.Second

// Run serves until ctx ends or, if it was handed a connection, until that does.
// It then hangs up on every program, and waits for them.
func Run(ctx context.Context, c *Config) error {
	ctx, stop := catchSignals(ctx)
	defer stop()
	serving, ctx := errgroup.WithContext(ctx)
	handler, err := newHandler(ctx, c)
	if err != nil {
		return StartError{err}
	}
	logger, closeLog, err := c.openLog()
	if err != nil {
		return StartError{err}
	}
	defer closeLog()
	sockets, err := c.openSockets()
	if err == nil && c.Listen == "" {
		err = c.detach()
	}
	if err != nil {
		return StartError{err}
	}

	if handler.command.isSystemLogin() && os.Geteuid() != 0 {
		logger.Warn("not running as root, which login(1) usually needs; -E names another program")
	}
	setCloseOnExec()
	srv := &server.Server{
		Handler: handler, Logger: logger,
		MaxConns: c.MaxConns, MaxConnsPerAddr: c.MaxConnsPerAddr, WriteTimeout: c.WriteTimeout,
	}
	for _, listener := range sockets.listeners {
		serving.Go(func() error { return srv.Serve(listener) })
	}
	for _, conn := range sockets.conns {
		serving.Go(func() error { return srv.ServeConn(conn) })
	}
	down := make(chan struct{})
	context.AfterFunc(ctx, func() {
		defer close(down)
		shutDown(srv)
	})
	err = serving.Wait()
	<-down
	if err == nil || errors.Is(err, server.ErrServerClosed) {
		return nil
	}
	logger.Error("cannot serve", "error", err)
	return err
}

func shutDown(srv *server.Server) {
	ctx, cancel := context.WithTimeout(context.Background(), shutdownGrace)
	defer cancel()
	if srv.Shutdown(ctx) != nil {
		_ = srv.Shutdown(context.Background()) // for the handlers of the clients that were dropped
	}
}

// catchSignals makes SIGHUP end ctx, unless SIGHUP is ignored, as under nohup. It is
// caught even then, so that child programs do not inherit the ignore setting. SIGPIPE is
// caught so that sessions survive a closed log pipe.
func catchSignals(ctx context.Context) (context.Context, func()) {
	stop := func() {}
	if !signal.Ignored(syscall.SIGHUP) {
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	unread := make(chan os.Signal, 1)
	signal.Notify(unread, syscall.SIGHUP, syscall.SIGPIPE)
	return ctx, func() {
		signal.Stop(unread)
		stop()
	}
}
