//go:build linux || darwin || freebsd

package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"sync"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/pty/host"
	"github.com/teltool/teltool/internal/serve/relay"
)

// loginSession is the state of one client of a Login.
type loginSession struct {
	*Login
	session *Session
	guard   Guard // may be nil
	pty     *host.Pty
	relay   *relay.Relay

	deadline   time.Time // to log in
	timeoutErr error
}

func (l *Login) serve(s *Session) (err error) {
	timeout := cmp.Or(l.Timeout, defaultLoginTimeout)
	v := &loginSession{Login: l, session: s, deadline: time.Now().Add(timeout), timeoutErr: fmt.Errorf("no login within %v", timeout)}
	if v.pty, err = host.Open(); err != nil {
		return err
	}
	defer v.pty.Close()
	options := relay.Options{LineMode: l.LineMode && host.CanBeExternal, NoKludge: l.NoKludge, MaxBacklog: l.MaxBacklog}
	if l.Trace != nil {
		options.Trace = func(topic, line string) { l.Trace(s, topic, line) }
	}
	if l.Guard != nil {
		v.guard = l.Guard(s)
		defer func() { err = errors.Join(err, v.guard.Close()) }()
		options.Handlers = v.guard.Handlers()
	}
	v.relay = relay.New(s, v.pty, options)
	caller, cmd, err := v.prepare()
	if cmd == nil {
		return err
	}
	if l.Banner != nil && v.relay.Print([]byte(l.Banner(caller))) != nil {
		return nil
	}
	return v.run(caller, cmd)
}

// prepare negotiates, and returns the program to run unless the client has gone.
func (v *loginSession) prepare() (Caller, *exec.Cmd, error) {
	ctx, cancel := context.WithDeadlineCause(v.session.Context(), v.deadline, v.timeoutErr)
	defer cancel()
	silentSince := time.Now()
	var identity Identity
	if v.guard != nil {
		var err error
		if identity, err = v.guard.Admit(ctx, v.session.conn); err != nil {
			if errors.Is(ctx.Err(), context.DeadlineExceeded) {
				err = v.timeoutErr
			}
			return Caller{}, nil, err
		}
		if !v.session.conn.Pending(engine.Remote, engine.Authentication) {
			silentSince = time.Now()
		}
	}
	terminal := v.relay.Negotiate(ctx, silentSince)
	if ctx.Err() != nil {
		return Caller{}, nil, v.endReason(ctx)
	}

	caller := newCaller(v.session.RemoteAddr(), v.pty.Name(), terminal, identity)
	cmd := exec.Command(LoginProgram(), caller.LoginArgs()...)
	if v.Command != nil {
		cmd = v.Command(caller)
	}
	cmd.Env = slices.Concat(v.environment(caller, terminal), identity.Env, cmd.Env)
	if mode := v.relay.LineMode(); mode != "" {
		cmd.Env = append(cmd.Env, "LINEMODE="+mode)
	}
	return caller, cmd, nil
}

// endReason returns nil if the client has only hung up.
func (v *loginSession) endReason(ctx context.Context) error {
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return nil
}

func (v *loginSession) run(caller Caller, cmd *exec.Cmd) error {
	if v.Trace != nil {
		v.Trace(v.session, "report", fmt.Sprintf("starting %q on %s", cmd.Args, caller.Pty))
	}
	program, err := v.pty.Start(cmd)
	if err != nil {
		return fmt.Errorf("cannot start the login program: %w", err)
	}
	logger := v.session.logger.With("pty", caller.Pty, "pid", cmd.Process.Pid)
	logger.Info("session started", "term", caller.Term, "user", caller.User)

	ctx, hangUp := context.WithCancelCause(v.session.Context())
	var waiting sync.WaitGroup
	defer waiting.Wait()
	defer hangUp(nil)
	waiting.Go(func() {
		state, err := program.Wait(ctx)
		if err != nil {
			logger.Error("cannot clear the login record", "error", err)
		}
		logger.Info("session ended", "status", state.String())
	})
	if !v.Anonymous {
		defer time.AfterFunc(time.Until(v.deadline), func() {
			if !program.LoggedIn() {
				hangUp(v.timeoutErr)
			}
		}).Stop()
	}
	v.session.readers.Go(func() {
		if err := v.relay.CopyInput(ctx); err != nil {
			logger.Error("the handler panicked", "panic", err)
		}
		hangUp(nil)
	})
	_ = v.relay.CopyOutput() // It fails only if the client has gone.
	return v.endReason(ctx)
}
