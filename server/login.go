package server

import (
	"context"
	"os/exec"
	"time"

	"github.com/teltool/teltool/engine"
)

const defaultLoginTimeout = time.Minute

// Login is a [Handler] that works like telnetd(8): it runs a program for each client,
// on a pty of its own. The zero value runs the system's login(1), which needs
// root. It works on Linux, macOS and FreeBSD; line modes only on Linux.
//
// The program starts from an empty environment, with TERM and the few variables
// that the client may set. When the client hangs up it gets SIGHUP, and SIGKILL
// a second later. When it ends, all its output is sent and the session closes.
type Login struct {
	// Command returns the program for a client. Its Env is added to the
	// environment, and its standard streams and session are set.
	Command func(Caller) *exec.Cmd

	// Banner, unless it is nil, returns what to send ahead of the program's
	// output. Lines should end in "\r\n".
	Banner func(Caller) string

	// AcceptEnv names variables that a client may set besides DISPLAY, LANG,
	// LC_ALL and LC_CTYPE, as patterns for [path.Match].
	AcceptEnv []string

	// LineMode makes clients edit lines themselves: by LINEMODE (RFC 1184), or else
	// by kludge line mode if they answer a TIMING-MARK and NoKludge is not set.
	// Without it they send each key, until they ask for a line mode.
	LineMode, NoKludge bool

	// Timeout is the time to log in; zero means a minute. A client has logged in
	// once the pty has a new owner or mode, a utmp record, or a shell's job.
	Timeout time.Duration

	// Anonymous says that the program logs nobody in, so Timeout applies only
	// until the program starts.
	Anonymous bool

	// MaxBacklog is as in [engine.Config].
	MaxBacklog int

	// Guard, unless it is nil, returns the guard of one session. It may call
	// only the session's methods that are allowed before [Session.Open].
	Guard func(*Session) Guard

	// Trace, unless it is nil, is called with what happens, a line at a time. The topic
	// is "options", "report", "netdata" or "ptydata"; the last two show passwords.
	Trace func(s *Session, topic, line string)
}

// Guard finds out who a client is, and may protect the line, before anything
// else is negotiated.
type Guard interface {
	// Handlers returns the options to plug in, such as AUTHENTICATION.
	Handlers() []engine.Handler

	// Admit negotiates until it knows the answer or ctx ends. An error is shown
	// to the client, and ends the session.
	Admit(ctx context.Context, conn *engine.Conn) (Identity, error)

	// Close is called when the session is over.
	Close() error
}

// Identity is what a [Guard] has found out.
type Identity struct {
	Principal  string   // who the client has proved to be, if anybody
	User       string   // the account that it asked for, if any
	Authorized bool     // it may use that account without a password
	Env        []string // more variables for the program, as NAME=VALUE
}

// ServeTelnet serves one client.
func (l *Login) ServeTelnet(s *Session) {
	if err := l.serve(s); err != nil {
		s.logger.Warn("dropped a client", "reason", err)
		s.sendCloseReason(err)
	}
}
