package vm

import (
	"context"
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// maxCoroutines bounds the coroutines that have started and not finished: each holds a goroutine.
const maxCoroutines = 10_000

// A Coroutine runs on an [iter.Pull], since gopher-lua's coroutines lose values
// and cannot yield from inside a protected call or a Go function.
type Coroutine struct {
	context.Context // so that it can be stored as the context of its handle

	handle  *lua.LState // what scripts hold: a value of type "thread" that runs nothing
	fn      lua.LValue
	status  string
	resumer *thread

	values  []lua.LValue // passed by resume, yield or return
	failure *Error
	next    func() (struct{}, bool)
	stop    func()
	suspend func(struct{}) bool
}

// abandoned is the panic that unwinds a coroutine that will never be resumed.
type abandoned struct{}

// NewCoroutine returns a suspended coroutine that will run fn.
func NewCoroutine(fn *lua.LFunction) *Coroutine {
	co := &Coroutine{handle: &lua.LState{}, fn: fn, status: "suspended"}
	co.handle.SetContext(co)
	return co
}

// CoroutineOf returns the coroutine that has this handle.
func CoroutineOf(handle *lua.LState) *Coroutine { return handle.Context().(*Coroutine) }

// RunningCoroutine returns the coroutine that L runs in, or nil.
func RunningCoroutine(L *lua.LState) *Coroutine { return threadOf(L).co }

// Handle returns the value that scripts hold.
func (co *Coroutine) Handle() *lua.LState { return co.handle }

// Status returns "suspended", "running", "normal" or "dead".
func (co *Coroutine) Status() string { return co.status }

// Yield is the function coroutine.yield.
func Yield(L *lua.LState) int {
	co := threadOf(L).co
	if co == nil {
		Raisef(L, "attempt to yield from outside a coroutine")
	}
	co.values = ValuesFrom(L, 1)
	if !co.suspend(struct{}{}) {
		panic(abandoned{})
	}
	// From now on, the context of the thread that resumed it interrupts it.
	for inner := L; inner != nil; inner = threadOf(inner).caller {
		t := threadOf(inner)
		t.Context, t.done = co.resumer.Context, co.resumer.done
	}
	return Return(L, co.values...)
}

// Resume runs co until it yields, returns or fails.
func (co *Coroutine) Resume(L *lua.LState, args []lua.LValue) ([]lua.LValue, *Error) {
	if co.status != "suspended" {
		return nil, newMessage(fault.Script, "cannot resume "+co.status+" coroutine")
	}
	co.resumer, co.values = threadOf(L), args
	if co.next == nil {
		co.start(L)
	}
	if outer := co.resumer.co; outer != nil {
		outer.status = "normal"
		defer func() { outer.status = "running" }()
	}
	co.status = "running"
	if _, yielded := co.next(); yielded {
		co.status = "suspended"
	} else {
		co.status = "dead"
		delete(Of(L).coroutines, co)
	}
	propagateInterruption(L, co.failure)
	return co.values, co.failure
}

func (co *Coroutine) start(L *lua.LState) {
	vm := Of(L)
	if len(vm.coroutines) >= maxCoroutines {
		Raise(L, fault.Errorf(fault.Limit, "more than %d unfinished coroutines", maxCoroutines))
	}
	if vm.coroutines == nil {
		vm.coroutines = map[*Coroutine]struct{}{}
	}
	vm.coroutines[co] = struct{}{}

	t := nested(L)
	t.caller, t.co = nil, co
	co.next, co.stop = iter.Pull(func(suspend func(struct{}) bool) {
		defer func() { _ = recover() }() // only abandoned gets past run
		co.suspend = suspend
		co.failure = t.run(func(L *lua.LState) {
			L.Push(co.fn)
			L.Call(Return(L, co.values...), lua.MultRet)
			co.values = ValuesFrom(L, 1)
		}, nil)
	})
}

// abandon ends a suspended coroutine. One that is running ends by itself, once interrupted.
func (co *Coroutine) abandon() {
	if co.status == "suspended" {
		co.status = "dead"
		co.stop()
	}
}
