package vm

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// Error is something that Lua raised. Its message is computed in advance, since
// Value may be touched only inside the VM.
type Error struct {
	Value lua.LValue
	cause fault.Error
}

func (e *Error) Error() string { return e.cause.Error() }

// Unwrap lets fault.KindOf find the kind.
func (e *Error) Unwrap() error { return &e.cause }

// Exit is why a VM stopped after os.exit: the status that was passed.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("the script exited with status %d", int(e)) }

// Raise stops the VM of L with e as the cause, and unwinds L.
func (e Exit) Raise(L *lua.LState) {
	Of(L).stop(e)
	Raise(L, e)
}

var errTooManyValues = &fault.Error{Kind: fault.Limit, Err: errors.New("stack overflow: too many values")}

// Raise raises err as the table { kind =, message = }, with the script's file
// and line before the message. If err came from Lua, its value is raised again.
func Raise(L *lua.LState, err error) {
	if raised, ok := errors.AsType[*Error](err); ok {
		panic(raised)
	}
	panic(newFault(L, err))
}

// RaiseWith is Raise for an error from Go, with the fields of data added to its table.
func RaiseWith(L *lua.LState, err error, data *lua.LTable) {
	raised := newFault(L, err)
	for key, value := range Pairs(data) {
		raised.Value.(*lua.LTable).RawSet(key, value)
	}
	panic(raised)
}

func newFault(L *lua.LState, err error) *Error {
	kind, located := fault.KindOf(err), fmt.Errorf("%s%w", Where(L), err)
	table := L.CreateTable(0, 2)
	table.RawSetString("kind", lua.LString(kind))
	table.RawSetString("message", lua.LString(located.Error()))
	table.Metatable = Of(L).host.Globals.faultMetatable
	return &Error{table, fault.Error{Kind: kind, Err: located}}
}

// Raisef raises a string, as the standard library does.
func Raisef(L *lua.LState, format string, args ...any) {
	panic(newMessage(fault.Script, Where(L)+fmt.Sprintf(format, args...)))
}

func newMessage(kind fault.Kind, message string) *Error {
	return &Error{lua.LString(message), fault.Error{Kind: kind, Err: errors.New(message)}}
}

// Throw raises any value, as the function error does.
func Throw(L *lua.LState, value lua.LValue) {
	var message string
	kind := fault.Script
	switch value := value.(type) {
	case lua.LString:
		message = string(value)
	case *lua.LTable:
		if name, ok := value.RawGetString("kind").(lua.LString); ok && name != "" {
			kind = fault.Kind(name)
		}
		message = describeThrown(L, value)
	default:
		message = Where(L) + "error: " + ToString(L, value)
	}
	panic(&Error{value, fault.Error{Kind: kind, Err: errors.New(message)}})
}

func describeThrown(L *lua.LState, table *lua.LTable) string {
	message, ok := AsString(table.RawGetString("message"))
	switch {
	case table.Metatable == Of(L).host.Globals.faultMetatable:
		return message
	case L.GetMetaField(table, "__tostring") != lua.LNil:
		// If __tostring fails, the original error is still the one to report.
		_ = Protect(L, func(L *lua.LState) { message = ToString(L, table) })
	case !ok:
		message = "error: " + Inspect(table)
	}
	return Where(L) + message
}

// newFaultMetatable lets an error table act as its message, with these string methods.
func newFaultMetatable(stringMethods []Func) *lua.LTable {
	text := func(value lua.LValue) string {
		if table, ok := value.(*lua.LTable); ok {
			value = table.RawGetString("message")
		}
		s, _ := AsString(value)
		return s
	}
	join := func(L *lua.LState) int {
		L.Push(lua.LString(text(L.Get(1)) + text(L.Get(2))))
		return 1
	}
	// Handlers written for string errors call err:find or err:match, which must work.
	methods := NewTable(0, len(stringMethods))
	for _, method := range stringMethods {
		methods.RawSetString(method.Name, NewFunction("error:"+method.Name, func(L *lua.LState) int {
			L.Replace(1, lua.LString(text(L.Get(1))))
			return method.Call(L)
		}))
	}
	meta := SharedMetatable("error", Func{"__tostring", join}, Func{"__concat", join})
	meta.RawSetString("__index", methods)
	return meta
}

// interruption says why ctx ended.
func interruption(ctx context.Context) error {
	switch cause := context.Cause(ctx); {
	case !errors.Is(ctx.Err(), cause): // the cause has its own message
		return &fault.Error{Kind: InterruptionKind(ctx), Err: cause}
	case errors.Is(cause, context.DeadlineExceeded):
		return fault.Errorf(fault.Timeout, "the deadline passed")
	}
	return fault.Errorf(fault.Cancelled, "cancelled")
}

// InterruptionKind returns the kind of failure for which ctx ended.
func InterruptionKind(ctx context.Context) fault.Kind {
	if fault.KindOf(context.Cause(ctx)) == fault.Limit {
		return fault.Limit
	}
	return fault.KindOf(ctx.Err())
}

func errorFromPanic(L *lua.LState, raised any) *Error {
	if err, ok := raised.(*Error); ok {
		return err
	}
	if raised == "lua callstack overflow" {
		return newMessage(fault.Limit, fmt.Sprintf("%sstack overflow: more than %d calls deep", Where(L), maxCallDepth))
	}
	// When a tail call overflows the stack, gopher-lua looks up the line of instruction -1.
	if err, ok := raised.(runtime.Error); ok && strings.HasSuffix(err.Error(), "index out of range [-1]") {
		return newFault(L, errTooManyValues)
	}
	return newFault(L, fmt.Errorf("internal error: %v", raised))
}
