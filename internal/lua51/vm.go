// Package lua51 makes gopher-lua a correct, cheap and well-isolated Lua 5.1.
//
// It keeps gopher-lua's parser, values and interpreter, and replaces what gives
// wrong results: the code generator, the standard library, protected calls and
// coroutines. Nothing that a script does reaches the process or another VM.
package lua51

import (
	"context"
	"io"
	"math/rand/v2"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// Host is all that a VM sees of the world, files apart.
type Host struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	LookupEnv      func(name string) (string, bool)
	Dir            string   // where require looks
	Globals        *Globals // what is defined before the script starts
	Owner          any      // for the host's own functions; see [OwnerOf]
}

// A VM is one Lua universe. Any goroutine may enter it with [VM.Do]; they take
// turns, changing over only inside [Block].
type VM struct {
	host     Host
	ctx      context.Context
	outer    context.Context // what ctx was made from
	stop     context.CancelCauseFunc
	started  time.Time
	appetite appetite
	writing  sync.Mutex // see Shared

	mu           sync.Mutex // held while Lua runs; guards all that follows
	root         *lua.LState
	defined      map[string]lua.LValue // the built-in globals made so far
	coroutines   map[*coroutine]struct{}
	files        fileSet
	packageTable *lua.LTable
	random       *rand.Rand
}

// New returns a VM that runs until ctx ends, a script calls os.exit or it is closed.
func New(ctx context.Context, host Host) *VM {
	vm := &VM{host: host, outer: ctx, started: time.Now(), defined: map[string]lua.LValue{}}
	vm.host.Stdout, vm.host.Stderr = vm.Shared(host.Stdout), vm.Shared(host.Stderr)
	vm.ctx, vm.stop = context.WithCancelCause(ctx)
	vm.root = newUniverse()
	vm.watch(maxGrowth)
	return vm
}

// Context ends when the VM stops. Its cause is an [Exit] after os.exit.
func (vm *VM) Context() context.Context { return vm.ctx }

// Stop interrupts all Lua that is running, and lets no more start.
func (vm *VM) Stop() { vm.stop(nil) }

// Close stops the VM, and frees the coroutines and files that it left open.
func (vm *VM) Close() error {
	vm.Stop()
	vm.unwatch()
	vm.mu.Lock()
	defer vm.mu.Unlock()
	for co := range vm.coroutines {
		co.abandon()
	}
	return vm.files.close()
}

// Do waits for its turn and runs body on a thread of its own. What body raises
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
func OwnerOf(L *lua.LState) any { return vmOf(L).host.Owner }

func vmOf(L *lua.LState) *VM { return threadOf(L).vm }

// Await is [Block] for a call that no context can end, such as a read from a
// pipe. If L is interrupted, the call is left to finish alone.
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
// writers of one VM take turns, since they may lead to the same place.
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
