package lua

import (
	"cmp"
	"container/list"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/asciicast"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/suggest"
)

// A run is one execution of a script: what its bindings share.
type run struct {
	ctx     context.Context // ends with the run
	name    string
	env     Env // Stdin, Stdout, Stderr and LookupEnv are never nil
	vm      *vm.VM
	secrets *secret.Set

	recording *asciicast.Writer // nil for none
	logRules  secret.Rules      // nil unless logs are redacted

	keyboard    func() *console.Console // nil if the run has no input
	interacting bool
	skipReason  string // of the running test

	lent *device // the fresh login of a change, while its tests run

	imported map[string]glua.LValue // the simulators' modules

	mu      sync.Mutex // guards what follows, which bindings reach with the VM unlocked
	closers list.List
	result  Result
	seen    []seenConfig
}

func newRun(ctx context.Context, name string, env Env) *run {
	keyboard := newKeyboard(env)
	if env.Stdin == nil {
		env.Stdin = strings.NewReader("")
	}
	if env.Stdout == nil {
		env.Stdout = io.Discard
	}
	if env.Stderr == nil {
		env.Stderr = io.Discard
	}
	if env.LookupEnv == nil {
		env.LookupEnv = func(string) (string, bool) { return "", false }
	}
	r := &run{name: name, env: env, keyboard: keyboard, secrets: &secret.Set{}}
	r.secrets.Add(env.Password, env.Enable)
	r.secrets.Add(env.Secrets...)
	if env.Target != nil {
		r.secrets.Add(env.Target.Password, env.Target.Enable)
	}
	r.vm = vm.New(ctx, vm.Host{
		Stdin:     env.Stdin,
		Stdout:    env.Stdout,
		Stderr:    env.Stderr,
		LookupEnv: env.LookupEnv,
		Dir:       filepath.Dir(name),
		Globals:   registered().globals,
		Owner:     r,
	})
	r.ctx = r.vm.Context()
	for _, out := range []*io.Writer{&r.env.Stderr, &r.env.Transcript, &r.env.Trace} {
		if *out != nil {
			*out = r.vm.Shared(*out)
		}
	}
	r.logRules = newLogRules(r)
	if env.Cast != nil {
		header := asciicast.Header{Title: name}
		if env.Target != nil {
			header.Title = env.Target.Name
		}
		r.recording = asciicast.NewWriter(env.Cast, header, r.secrets)
		r.recording.Redact(r.logRules)
	}
	return r
}

func runOf(L *glua.LState) *run { return vm.OwnerOf(L).(*run) }

// closeAtEnd closes c when the run ends, unless forget is called first. Closers run in
// reverse order. By then the run's context has ended, and the VM is unlocked.
func (r *run) closeAtEnd(c io.Closer) (forget func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	entry := r.closers.PushBack(c)
	return func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.closers.Remove(entry)
	}
}

func (r *run) popCloser() io.Closer {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closers.Len() == 0 {
		return nil
	}
	return r.closers.Remove(r.closers.Back()).(io.Closer)
}

// report changes the run's Result.
func (r *run) report(change func(*Result)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.result)
}

// warn adds a warning to the run's Result.
func (r *run) warn(text string) {
	r.report(func(result *Result) { result.Warnings = append(result.Warnings, r.secrets.Mask(text)) })
}

// finish ends the run, whose script returned err.
func (r *run) finish(err error) (Result, error) {
	if status, ok := errors.AsType[vm.Exit](context.Cause(r.ctx)); ok {
		if err = nil; status != 0 {
			err = fault.Errorf(fault.Script, "%w", context.Cause(r.ctx))
		}
	} else if err != nil && r.ctx.Err() != nil {
		// The run was interrupted. That decides the kind, whatever error a binding returned.
		err = &fault.Error{Kind: vm.InterruptionKind(r.ctx), Err: err}
	}

	r.vm.Stop()
	for c := r.popCloser(); c != nil; c = r.popCloser() {
		_ = c.Close() // the script is done with it, and the peer may be gone
	}
	if r.recording != nil {
		err = cmp.Or(err, r.recording.Close())
	}
	if err = cmp.Or(err, r.vm.Close()); err != nil {
		return r.result, r.publicError(err)
	}
	return r.result, testsError(r.result.Tests)
}

func (r *run) publicError(err error) *Error {
	return &Error{Kind: string(fault.KindOf(err)), Message: r.redactMessage(r.secrets.Mask(err.Error()))}
}

// readResult reads a script's return { changed =, warnings =, rows =, diff = }.
func readResult(L *glua.LState, returned glua.LValue) {
	table, ok := returned.(*glua.LTable)
	if !ok {
		return
	}
	r := runOf(L)
	r.report(func(result *Result) { result.Changed = glua.LVAsBool(table.RawGetString("changed")) })
	for key := range vm.Pairs(table) {
		// Other keys are ignored, unless they look like a typing mistake.
		if meant := suggest.Nearest(key.String(), []string{"changed", "warnings", "rows"}); meant != "" && table.RawGetString(meant) == glua.LNil {
			r.warn(fmt.Sprintf("the script returned %q, which means nothing; did you mean %q?", key.String(), meant))
		}
	}
	readReturnedRows(L, table)
	readReturnedDiff(L, table)
	switch warnings := table.RawGetString("warnings").(type) {
	case *glua.LNilType:
	case *glua.LTable:
		for _, warning := range vm.Pairs(warnings) {
			r.warn(vm.ToString(L, warning))
		}
	default:
		r.warn(vm.ToString(L, warnings))
	}
}

// raiseIf raises err, unless it is nil, as { kind =, message = }.
func raiseIf(L *glua.LState, err error) {
	if err != nil {
		vm.Raise(L, err)
	}
}

// raisef raises an error of the kind "script" that names the running function.
func raisef(L *glua.LState, format string, args ...any) {
	vm.Raise(L, fmt.Errorf("%s: %w", vm.FunctionName(L), fmt.Errorf(format, args...)))
}

// block lets the script's other goroutines run while call waits, and raises its error.
// call may touch Lua values only through run.vm.Do, to which it passes ctx.
func block(L *glua.LState, call func(ctx context.Context) error) {
	raiseIf(L, vm.Block(L, call))
}
