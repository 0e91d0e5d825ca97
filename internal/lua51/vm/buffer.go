package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// MaxString bounds the strings that a script builds or reads: running out of
// memory would end every other script too.
const MaxString = 256 << 20

// StringTooLong returns the error for a string of more than [MaxString] bytes.
func StringTooLong() error {
	return fault.Errorf(fault.Limit, "string too long: the limit is %d MiB", MaxString>>20)
}

// AllocateString comes before a function builds a string of the given length.
func AllocateString(L *lua.LState, length int) {
	const smallString = 4 << 10
	if length > MaxString {
		Raise(L, StringTooLong())
	} else if length > smallString {
		Allocate(L, int64(length))
	}
}

// A Buffer builds a string, and raises an error in L if that grows too long.
type Buffer struct {
	L    *lua.LState
	text strings.Builder
}

// Add appends s.
func (b *Buffer) Add(s string) {
	if length := b.text.Len() + len(s); length > min(b.text.Cap(), MaxString) {
		AllocateString(b.L, length)
		b.text.Grow(len(s)) // doubles, where append would add a quarter
	}
	b.text.WriteString(s)
}

// Value returns what was added.
func (b *Buffer) Value() lua.LString { return lua.LString(b.text.String()) }
