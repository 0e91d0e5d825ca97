package lua51

import (
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
)

// maxString bounds the strings that a script builds or reads: running out of
// memory would end every other script too.
const maxString = 256 << 20

func errLongString() error {
	return fault.Errorf(fault.Limit, "string too long: the limit is %d MiB", maxString>>20)
}

func checkLength(L *lua.LState, length int) {
	if length > maxString {
		Raise(L, errLongString())
	}
}

// A Buffer builds a string, and raises an error in L if that grows too long.
type Buffer struct {
	L    *lua.LState
	text strings.Builder
}

// Add appends s.
func (b *Buffer) Add(s string) {
	checkLength(b.L, b.text.Len()+len(s))
	b.text.Grow(len(s)) // doubles, where append would add a quarter
	b.text.WriteString(s)
}

// Value returns what was added.
func (b *Buffer) Value() lua.LString { return lua.LString(b.text.String()) }

// ReadAll returns the rest of r, unless that is too long for a string.
func ReadAll(r io.Reader) (string, error) {
	text, err := io.ReadAll(io.LimitReader(r, maxString+1))
	if len(text) > maxString {
		return "", errLongString()
	}
	return string(text), err
}
