package lua51

import (
	"bytes"
	"io"
	"io/fs"
	"strings"
	"unsafe"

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
	var text bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil { // with room for it all, a large file is never copied
			text.Grow(int(min(max(info.Size(), 0), maxString)) + bytes.MinRead)
		}
	}
	_, err := text.ReadFrom(io.LimitReader(r, maxString+1))
	if text.Len() > maxString {
		return "", errLongString()
	}
	return unsafe.String(unsafe.SliceData(text.Bytes()), text.Len()), err
}
