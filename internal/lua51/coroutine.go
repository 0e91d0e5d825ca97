package lua51

import (
	"context"
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// maxCoroutines bounds those that have started and not finished: each holds a goroutine.
const maxCoroutines = 10_000

// A coroutine runs on one of Go's, since gopher-lua's own lose values and
// cannot yield from inside a protected call or a Go function.
type coroutine struct {
	context.Context // makes it fit in its handle

	handle  *lua.LState // what scripts hold: a value of type "thread" that runs nothing
	fn      lua.LValue
	status  string
	resumer *thread

	values  []lua.LValue // on their way in or out
	failure *Error
	next    func() (struct{}, bool)
	stop    func()
	suspend func(struct{}) bool
}

// abandoned is the panic that unwinds a coroutine that will never be resumed.
type abandoned struct{}

func coroutineLibrary() Global {
	return Library("coroutine", []Func{
		{"create", func(L *lua.LState) int { return Return(L, newCoroutine(L).handle) }},
		{"resume", coroutineResume},
		{"running", coroutineRunning},
		{"status", func(L *lua.LState) int { return Return(L, lua.LString(checkCoroutine(L).status)) }},
		{"wrap", coroutineWrap},
		{"yield", coroutineYield},
	}, nil)
}

func newCoroutine(L *lua.LState) *coroutine {
	co := &coroutine{handle: &lua.LState{}, fn: CheckFunction(L, 1), status: "suspended"}
	co.handle.SetContext(co)
	return co
}

func checkCoroutine(L *lua.LState) *coroutine {
	handle, ok := L.Get(1).(*lua.LState)
	if !ok {
		TypeError(L, 1, "coroutine")
	}
	return handle.Context().(*coroutine)
}

func coroutineResume(L *lua.LState) int {
	results, err := checkCoroutine(L).resume(L, valuesFrom(L, 2))
	if err != nil {
		return Return(L, lua.LFalse, err.Value)
	}
	return Return(L, lua.LTrue) + Return(L, results...)
}

func coroutineWrap(L *lua.LState) int {
	co := newCoroutine(L)
	return Return(L, NewFunction("coroutine.wrap", func(L *lua.LState) int {
		results, err := co.resume(L, valuesFrom(L, 1))
		if err != nil {
			panic(err)
		}
		return Return(L, results...)
	}))
}

func coroutineRunning(L *lua.LState) int {
	if co := threadOf(L).co; co != nil {
		return Return(L, co.handle)
	}
	return Return(L, lua.LNil)
}

func coroutineYield(L *lua.LState) int {
	co := threadOf(L).co
	if co == nil {
		raisef(L, "attempt to yield from outside a coroutine")
	}
	co.values = valuesFrom(L, 1)
	if !co.suspend(struct{}{}) {
		panic(abandoned{})
	}
	// Whoever resumed it decides now when it is interrupted.
	for inner := L; inner != nil; inner = threadOf(inner).caller {
		t := threadOf(inner)
		t.Context, t.done = co.resumer.Context, co.resumer.done
	}
	return Return(L, co.values...)
}

func (co *coroutine) resume(L *lua.LState, args []lua.LValue) ([]lua.LValue, *Error) {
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
		delete(vmOf(L).coroutines, co)
	}
	passInterruption(L, co.failure)
	return co.values, co.failure
}

func (co *coroutine) start(L *lua.LState) {
	vm := vmOf(L)
	if len(vm.coroutines) >= maxCoroutines {
		Raise(L, fault.Errorf(fault.Limit, "more than %d unfinished coroutines", maxCoroutines))
	}
	if vm.coroutines == nil {
		vm.coroutines = map[*coroutine]struct{}{}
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
			co.values = valuesFrom(L, 1)
		}, nil)
	})
}

// abandon ends a suspended coroutine. One that is running ends by itself, once interrupted.
func (co *coroutine) abandon() {
	if co.status == "suspended" {
		co.status = "dead"
		co.stop()
	}
}
