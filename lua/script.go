// Package lua runs teltool's Lua scripts. A script is compiled once, and each
// run gets a small VM of its own, so one [Script] can serve thousands of
// devices at once.
package lua

import (
	"context"
	"errors"
	"io"
	"time"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/compiler"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A Script is compiled Lua 5.1. It is safe for concurrent use.
type Script struct {
	name  string
	chunk *vm.Chunk
}

// Compile compiles source, which may start with a byte-order mark and a #! line.
// name is its path: errors show it, and require looks in its folder. If it is
// empty, the errors of teltool's functions show no position. A syntax error is
// an [*Error] with file and line.
func Compile(name string, source []byte) (*Script, error) {
	chunk, err := compiler.Compile(name, source)
	if err != nil {
		return nil, &Error{Kind: string(fault.Script), Message: err.Error()}
	}
	return &Script{name, chunk}, nil
}

// Env is a run's input, output and settings: everything but files and the network.
// The zero Env has no input, no environment variables, and discards all output.
type Env struct {
	Args   []string // arg[1], arg[2], … and the script's ...
	Target *Target  // the global target
	// Inventory, if set, finds the device for inventory.get.
	Inventory func(ctx context.Context, name string) (*Target, error)

	// Params becomes arg.params. It is made of strings, numbers, booleans,
	// durations (as seconds), slices, maps, pointers, structs (a field is named
	// by its `lua` tag, or else in lower case) and [Func] values.
	Params any

	Stdin          io.Reader
	Stdout, Stderr io.Writer
	LookupEnv      func(name string) (string, bool) // for os.getenv, such as os.LookupEnv
	Environ        func() []string                  // for spawn and environ("export"), such as os.Environ

	// Options holds defaults for telnet.open by dotted name, such as "timeout" or "tls.ca".
	Options map[string]string
	// Retries is how many more attempts are made to connect.
	Retries int
	// Defaults for what device.open is not told.
	Username, Password, Enable, Platform string
	// Strict makes a failure of what would be a warning for lack of evidence,
	// such as a reply to a line of a change that reading back cannot settle.
	Strict bool
	// Readings is how many readings of a configuration must agree. Zero means two.
	Readings int
	// Templates is the folder with the index of TextFSM templates. If it is empty, NET_TEXTFSM names it.
	Templates string

	// Secrets are masked like the passwords.
	Secrets []string
	// Journal, if set, is told of each step of a change before it is taken.
	Journal Journal

	// Backup, if set, is what device.open(target) opens, and nothing connects.
	// A test that needs more than the configuration is skipped.
	Backup *Backup
	// Diffs asks for [Result.Diff], which takes time and memory.
	Diffs bool

	Transcript io.Writer // the dialogue, with secrets masked
	Trace      io.Writer // negotiation and bytes
	Cast       io.Writer // the dialogue as a timed recording
	Redact     bool      // whether Transcript and Cast also lose the secrets of a configuration
	Verbose    bool      // whether log.debug prints

	// TestFilter chooses the tests to run by name. Nil runs them all.
	TestFilter func(name string) bool
}

// Func is a Go function in [Env.Params]. Its result is converted as Params is,
// and its error is raised.
type Func func(ctx context.Context, args ...string) (any, error)

// Target is the device that a run is for. Scripts see an empty field as nil.
type Target struct {
	Name     string
	Host     string
	Port     int
	Platform string
	Username string
	Password string
	Enable   string
	Vars     map[string]string // the columns of its inventory row
	Logins   Logins
}

// Result is what a run reported, whether or not it failed.
type Result struct {
	Changed  bool     // from return { changed = true }
	Warnings []string // teltool's own, then those of return { warnings = { … } }
	Tests    []TestResult
	Change   *Change       // nil unless the script changed a device, or tried to
	Fallback *UsedFallback // nil unless a login needed a fallback account
	Table    *Table        // nil unless the script returned rows
	Platform string        // of the last device that the script opened
	Diff     *Diff         // nil unless the script returned one, and [Env.Diffs] is set
}

// TestResult is the outcome of one call of test(name, fn).
type TestResult struct {
	Name     string
	Duration time.Duration
	Failure  *Error // nil if it passed, or was skipped
	// SkipReason is set if the test needs a device, and the run has only a [Backup].
	SkipReason string
}

// ErrTestFailed matches, with [errors.Is], the error of a script that ran to
// its end but had a test fail.
var ErrTestFailed = errors.New("a test failed")

// Error is why a script failed.
type Error struct {
	Kind    string // such as "timeout", "auth" or "script"; the list may grow
	Message string // starts with the script's file and line; secrets are masked

	sentinel error
}

func (e *Error) Error() string { return e.Message }

// Is reports whether target is [ErrTestFailed], and that is the cause.
func (e *Error) Is(target error) bool { return target == e.sentinel }

// Unwrap returns the same failure in the form that teltool's other packages use.
func (e *Error) Unwrap() error { return fault.Errorf(fault.Kind(e.Kind), "%s", e.Message) }

// Run runs the script in a new VM, and closes whatever it left open. Any error
// is an [*Error]. If ctx ends, so does the script, with the kind "cancelled" or,
// after a deadline, "timeout".
func (s *Script) Run(ctx context.Context, env Env) (Result, error) {
	return s.evaluate(ctx, env, readResult)
}

// evaluate is Run, with use called on what the script returned before its VM is closed.
func (s *Script) evaluate(ctx context.Context, env Env, use func(L *glua.LState, returned glua.LValue)) (Result, error) {
	r := newRun(ctx, s.name, env)
	err := r.vm.Do(r.ctx, func(L *glua.LState) {
		args := make([]glua.LValue, len(env.Args))
		for i, arg := range env.Args {
			args[i] = glua.LString(arg)
		}
		use(L, vm.Call(L, s.chunk.Load(L), args...))
	})
	return r.finish(err)
}
