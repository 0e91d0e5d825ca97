// Package vm makes gopher-lua's interpreter a correct, cheap and isolated Lua 5.1.
// Nothing that a script does reaches the process or another VM.
//
// It keeps gopher-lua's values and instructions, and replaces what gives wrong
// results: protected calls, coroutines, errors and some operators. Package
// compiler makes code for it, and package stdlib is its standard library.
package vm

import (
	"context"
	"io"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/memory"
)

// Host is what a VM gets from the program that runs it: everything but files.
type Host struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	LookupEnv      func(name string) (string, bool)
	Dir            string   // where require looks
	Globals        *Globals // what is defined before the script starts
	Owner          any      // for the host's own functions; see [OwnerOf]
}

// A VM is one isolated Lua environment. Any goroutine may enter it with [VM.Do].
// Only one runs Lua at a time, and another can start only during [Block].
type VM struct {
	host    Host
	ctx     context.Context
	parent  context.Context // of ctx
	stop    context.CancelCauseFunc
	started time.Time
	memory  memory.Script
	writing sync.Mutex // see Shared

	mu         sync.Mutex // held while Lua runs; guards all that follows
	root       *lua.LState
	defined    map[string]lua.LValue // the built-in globals made so far
	coroutines map[*Coroutine]struct{}
	library    io.Closer // see LibraryState
}

// New returns a VM that runs until ctx ends, a script calls os.exit or it is closed.
func New(ctx context.Context, host Host) *VM {
	limitArrays()
	vm := &VM{host: host, parent: ctx, started: time.Now(), defined: map[string]lua.LValue{}}
	vm.host.Stdout, vm.host.Stderr = vm.Shared(host.Stdout), vm.Shared(host.Stderr)
	vm.ctx, vm.stop = context.WithCancelCause(ctx)
	vm.root = newRootState()
	vm.memory.Watch(ctx, vm.stop)
	return vm
}

// Context ends when the VM stops. Its cause is an [Exit] after os.exit.
func (vm *VM) Context() context.Context { return vm.ctx }

// ParentContext returns the context given to [New], which outlasts [VM.Stop].
func (vm *VM) ParentContext() context.Context { return vm.parent }

// Host returns the host given to [New], with its writers made [VM.Shared].
func (vm *VM) Host() *Host { return &vm.host }

// Age returns the time since [New].
func (vm *VM) Age() time.Duration { return time.Since(vm.started) }

// LibraryState returns what the standard library keeps for this VM. The first
// call creates it, and [VM.Close] closes it. Call it only from Lua.
func (vm *VM) LibraryState(create func() io.Closer) io.Closer {
	if vm.library == nil {
		vm.library = create()
	}
	return vm.library
}

// Stop interrupts all Lua that is running, and lets no more start.
func (vm *VM) Stop() { vm.stop(nil) }

// Close stops the VM, and frees the coroutines and files that it left open.
func (vm *VM) Close() error {
	vm.Stop()
	vm.memory.Close()
	vm.mu.Lock()
	defer vm.mu.Unlock()
	for co := range vm.coroutines {
		co.abandon()
	}
	if vm.library == nil {
		return nil
	}
	return vm.library.Close()
}

// Do locks the VM and runs body on a thread of its own. What body raises
// is returned as an [*Error]. ctx must end no later than [VM.Context].
func (vm *VM) Do(ctx context.Context, body func(L *lua.LState)) error {
	vm.lock()
	defer vm.unlock()
	if err := vm.newThread(ctx).run(body, nil); err != nil {
		return err
	}
	return nil
}

// Block lets other goroutines run Lua while call waits. call must return when
// its context ends, and may touch Lua values only through [VM.Do].
func Block(L *lua.LState, call func(ctx context.Context) error) error {
	t := threadOf(L)
	t.vm.unlock()
	defer t.vm.lock()
	return call(t)
}

// OwnerOf returns the Owner of the host that L runs in.
func OwnerOf(L *lua.LState) any { return Of(L).host.Owner }

// Of returns the VM that L runs in.
func Of(L *lua.LState) *VM { return threadOf(L).vm }

// Await is [Block] for a call that no context can end, such as a read from a
// pipe. If L is interrupted, the call continues in the background.
func Await[T any](L *lua.LState, call func() (T, error)) (T, error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	err := Block(L, func(ctx context.Context) error {
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
			return nil
		}
	})
	CheckInterrupt(L)
	return result, err
}

// Shared returns out, made safe to write to with the VM unlocked. All such
// writers of one VM share a lock, since they may write to the same place.
func (vm *VM) Shared(out io.Writer) io.Writer { return sharedWriter{&vm.writing, out} }

type sharedWriter struct {
	mu  *sync.Mutex
	out io.Writer
}

func (w sharedWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.out.Write(p)
}
