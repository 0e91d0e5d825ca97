package vm

import (
	"context"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

const (
	maxCallDepth = 12_000  // calls within one thread
	maxNesting   = 200     // protected calls and coroutines inside each other
	maxStack     = 1 << 18 // values on one thread's stack
)

// A thread is one protected call. When gopher-lua raises an error it detaches
// every captured local of the whole state, even those of functions that will
// go on running. So each protected call gets a state of its own, which an
// error destroys.
//
// It is also that state's context, which is how a Go function finds its VM.
type thread struct {
	context.Context
	done    <-chan struct{} // the interpreter asks before every instruction
	vm      *VM
	nesting int
	caller  *lua.LState // where the call stack continues, if it does
	co      *Coroutine  // the coroutine that this runs in, if any
}

type threadKey struct{}

func (t *thread) Done() <-chan struct{} { return t.done }

func (t *thread) Value(key any) any {
	if key == (threadKey{}) {
		return t
	}
	return t.Context.Value(key)
}

func threadOf(L *lua.LState) *thread { return L.Context().(*thread) }

func (vm *VM) newThread(ctx context.Context) *thread {
	t := &thread{Context: ctx, done: ctx.Done(), vm: vm}
	if outer, ok := ctx.Value(threadKey{}).(*thread); ok {
		t.nesting = outer.nesting + 1
	}
	return t
}

// idleStates holds states whose call returned. They belong to no VM.
var idleStates = sync.Pool{New: func() any {
	L := lua.NewState(lua.Options{
		SkipOpenLibs:        true,
		CallStackSize:       maxCallDepth,
		MinimizeStackMemory: true,
		RegistrySize:        128,
		RegistryGrowStep:    512,
		RegistryMaxSize:     maxStack,
	})
	L.Panic = raiseInterpreterError
	return L
}}

// newRootState returns a state that runs nothing, but holds what a VM's threads share.
func newRootState() *lua.LState {
	// Only a new state brings that part. When a fleet starts, each VM needs one for its first thread anyway.
	donor := idleStates.Get().(*lua.LState)
	root := &lua.LState{G: donor.G, Env: NewTable(0, 8)}
	donor.G, donor.Env = nil, nil
	idleStates.Put(donor)
	if root.G == nil {
		root.G = lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 1, RegistrySize: 128}).G
	}
	root.G.MainThread, root.G.Global, root.G.Registry = root, root.Env, nil
	root.SetMetatable(lua.LString(""), initialStringMetatable())
	return root
}

// run runs body under protection. If that fails, handle (which may be nil) sees
// the error while the stack that raised it can still be inspected.
func (t *thread) run(body func(L *lua.LState), handle func(L *lua.LState, err *Error)) (failure *Error) {
	L := idleStates.Get().(*lua.LState)
	L.G, L.Env = t.vm.root.G, t.vm.root.Env
	L.SetContext(t)
	defer func() {
		switch raised := recover().(type) {
		case nil:
			L.SetTop(0)
			L.RemoveContext()
			L.G, L.Env = nil, nil
			idleStates.Put(L)
		case abandoned:
			panic(raised)
		default:
			failure = errorFromPanic(L, raised)
			if handle != nil {
				handle(L, failure)
			}
		}
	}()
	if t.nesting > maxNesting {
		Raise(L, fault.Errorf(fault.Limit, "stack overflow: more than %d protected calls or coroutines inside each other", maxNesting))
	}
	if t.co == nil { // in a new coroutine, the error could not say where the script is
		CheckInterrupt(L)
	}
	body(L)
	return nil
}

// nested returns the thread for a protected call that L makes.
func nested(L *lua.LState) *thread {
	t := *threadOf(L)
	t.nesting++
	t.caller = L
	return &t
}

// Protect runs body as pcall would, and returns what it raised, or nil.
// An interruption cannot be caught: it is raised again in L.
func Protect(L *lua.LState, body func(L *lua.LState)) *Error {
	err := nested(L).run(body, nil)
	propagateInterruption(L, err)
	return err
}

// ProtectWithHandler is [Protect] as xpcall does it: handler is called while the
// stack that failed still exists, and its result becomes the error's value.
func ProtectWithHandler(L *lua.LState, body func(L *lua.LState), handler lua.LValue) *Error {
	err := nested(L).run(body, func(failed *lua.LState, err *Error) {
		if failed.Context().Err() != nil {
			return
		}
		handle := func(L *lua.LState) { err.Value = Call(L, handler, err.Value) }
		if nested(failed).run(handle, nil) != nil {
			err.Value = lua.LString("error in error handling")
		}
	})
	propagateInterruption(L, err)
	return err
}

// propagateInterruption raises an error if L must stop, so that a script cannot
// catch an interruption. err may be nil.
func propagateInterruption(L *lua.LState, err *Error) {
	if err != nil && L.Context().Err() != nil && fault.KindOf(err) == InterruptionKind(L.Context()) {
		panic(err) // err has the exact position in the script
	}
	CheckInterrupt(L)
}

// CheckInterrupt raises an error if L must stop. Go loops that may run long call it.
func CheckInterrupt(L *lua.LState) {
	select {
	case <-L.Context().Done():
		Raise(L, interruption(L.Context()))
	default:
	}
}

// Call calls fn and returns its first result.
func Call(L *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	L.Push(fn)
	L.Call(Return(L, args...), 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}

// Return pushes values and returns their number, to end a Go function.
func Return(L *lua.LState, values ...lua.LValue) int {
	Reserve(L, len(values))
	for _, value := range values {
		L.Push(value)
	}
	return len(values)
}

// Reserve grows the stack once for n pushes. Otherwise they would copy it many times.
func Reserve(L *lua.LState, n int) {
	if n < 64 {
		return
	}
	if n > maxStack {
		Raise(L, errTooManyValues)
	}
	top := L.GetTop()
	L.SetTop(top + n)
	L.SetTop(top)
}

// ValuesFrom returns the stack from index first upwards.
func ValuesFrom(L *lua.LState, first int) []lua.LValue {
	values := make([]lua.LValue, max(0, L.GetTop()-first+1))
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}
