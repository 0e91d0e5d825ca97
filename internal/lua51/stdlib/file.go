package stdlib

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"syscall"
	"unsafe"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// A file is a handle of the io library. Writes are not buffered, so none is lost
// or reordered however a script ends.
type file struct {
	handle  *lua.LUserData
	source  io.Reader
	sink    io.Writer
	release func() error // nil for the standard files
	regular bool         // a regular file, which never blocks
	closed  bool

	mu     sync.Mutex // held while it is read or written
	reader *bufio.Reader
}

func newFile(L *lua.LState, source io.Reader, sink io.Writer, release func() error) *file {
	files, f := &stateOf(L).files, &file{source: source, sink: sink, release: release}
	f.handle = &lua.LUserData{Value: f, Metatable: files.metatable}
	if opened, ok := source.(*os.File); ok {
		info, err := opened.Stat()
		f.regular = err == nil && info.Mode().IsRegular()
	}
	if release != nil {
		files.open[f] = struct{}{}
	}
	return f
}

func (f *file) String() string {
	if f == nil || f.closed {
		return "file (closed)"
	}
	return fmt.Sprintf("file (%p)", f)
}

func fileOf(value lua.LValue) *file {
	var f *file
	if object, ok := value.(*lua.LUserData); ok {
		f, _ = object.Value.(*file)
	}
	return f
}

func checkFile(L *lua.LState) *file {
	f := fileOf(L.Get(1))
	if f == nil {
		vm.TypeError(L, 1, "file")
	}
	f.checkOpen(L)
	return f
}

func (f *file) checkOpen(L *lua.LState) {
	if f.closed {
		vm.Raisef(L, "attempt to use a closed file")
	}
}

// use runs operation on f, in such a way that L can be interrupted if it waits.
func use[T any](L *lua.LState, f *file, operation func() (T, error)) (T, error) {
	f.checkOpen(L)
	locked := func() (T, error) {
		f.mu.Lock()
		defer f.mu.Unlock()
		return operation()
	}
	if isHostOutput := f.release == nil && f.sink != nil; f.regular || isHostOutput {
		return locked()
	}
	return vm.Await(L, locked)
}

func (f *file) close(L *lua.LState) int {
	if f.release == nil {
		return vm.Return(L, lua.LNil, lua.LString("cannot close standard file"))
	}
	f.closed = true
	delete(stateOf(L).files.open, f)
	return returnStatus(L, "", vm.Block(L, func(context.Context) error { return f.release() }))
}

// seek corrects a relative offset for the bytes that are buffered.
func (f *file) seek(offset int64, whence int) (int64, error) {
	seeker, ok := f.source.(io.Seeker)
	if !ok {
		return 0, syscall.ESPIPE
	}
	if f.reader != nil && whence == io.SeekCurrent {
		offset -= int64(f.reader.Buffered())
	}
	at, err := seeker.Seek(offset, whence)
	if f.reader != nil && err == nil {
		f.reader.Reset(f.source)
	}
	return at, err
}

// write writes the arguments from first on.
func (f *file) write(L *lua.LState, first int) int {
	text := vm.Buffer{L: L}
	for n := first; n <= L.GetTop(); n++ {
		text.Add(vm.CheckString(L, n))
	}
	_, err := use(L, f, func() (int, error) {
		if f.sink == nil {
			return 0, syscall.EBADF
		}
		if f.regular && f.reader != nil {
			if _, err := f.seek(0, io.SeekCurrent); err != nil {
				return 0, err
			}
		}
		return io.WriteString(f.sink, string(text.Value()))
	})
	return returnStatus(L, "", err)
}

// A readFormat reads one value. At the end of the file, that is nil.
type readFormat func(*bufio.Reader) (lua.LValue, error)

// read reads one value for each format, from argument first on.
func (f *file) read(L *lua.LState, first int) int {
	last := max(first, L.GetTop())
	L.SetTop(last)
	for n := first; n <= last; n++ {
		value, err := f.readOne(L, checkReadFormat(L, n))
		if err != nil {
			return returnStatus(L, "", err)
		}
		if L.Push(value); value == lua.LNil {
			break
		}
	}
	return L.GetTop() - last
}

func (f *file) readOne(L *lua.LState, format readFormat) (lua.LValue, error) {
	value, err := use(L, f, func() (lua.LValue, error) {
		if f.source == nil {
			return nil, syscall.EBADF
		}
		if f.reader == nil {
			f.reader = bufio.NewReader(f.source)
		}
		return format(f.reader)
	})
	switch {
	case errors.Is(err, io.EOF):
		return lua.LNil, nil
	case fault.KindOf(err) == fault.Limit:
		vm.Raise(L, err)
	}
	return value, err
}

func (f *file) lines(L *lua.LState, closeAtEnd bool) int {
	return vm.Return(L, vm.NewFunction("io.lines", func(L *lua.LState) int {
		line, err := f.readOne(L, readLine)
		if err != nil {
			vm.Raisef(L, "%s", describeFileError("", err))
		}
		if line == lua.LNil && closeAtEnd {
			f.close(L)
		}
		return vm.Return(L, line)
	}))
}

// checkReadFormat lets the star be left out, as from Lua 5.3 on.
func checkReadFormat(L *lua.LState, n int) readFormat {
	if L.Get(n).Type() == lua.LTNumber {
		count := int64(vm.CheckInt(L, n))
		return func(r *bufio.Reader) (lua.LValue, error) {
			if _, err := r.Peek(1); err != nil {
				return nil, err
			}
			return readRest(io.LimitReader(r, count))
		}
	}
	switch byteAt(strings.TrimPrefix(vm.Opt(L, n, vm.CheckString, "*l"), "*"), 0) {
	case 'l':
		return readLine
	case 'n':
		return readNumber
	case 'a':
		return func(r *bufio.Reader) (lua.LValue, error) { return readRest(r) }
	}
	vm.ArgError(L, n, "invalid format")
	return nil
}

func readRest(r io.Reader) (lua.LValue, error) {
	text, err := readAll(r)
	return lua.LString(text), err
}

func readLine(r *bufio.Reader) (lua.LValue, error) {
	var line []byte
	for len(line) <= vm.MaxString {
		part, err := r.ReadSlice('\n')
		switch line = append(line, part...); {
		case err == nil:
			return lua.LString(line[:len(line)-1]), nil
		case errors.Is(err, io.EOF) && len(line) > 0:
			return lua.LString(line), nil
		case !errors.Is(err, bufio.ErrBufferFull):
			return nil, err
		}
	}
	return nil, vm.StringTooLong()
}

// readNumber takes bytes for as long as they can begin a number.
func readNumber(r *bufio.Reader) (lua.LValue, error) {
	const maxLength = 200
	text := ""
	for next, _ := r.Peek(1); len(next) > 0 && len(text) < maxLength; next, _ = r.Peek(1) {
		if text != "" || !inClass(next[0], 's') {
			if _, ok := vm.ParseNumber(text + string(next) + "0"); !ok {
				break
			}
			text += string(next)
		}
		_, _ = r.Discard(1) // it was peeked
	}
	if x, ok := vm.ParseNumber(text); ok {
		return lua.LNumber(x), nil
	}
	return lua.LNil, nil
}

// readAll returns the rest of r, unless that is too long for a string.
func readAll(r io.Reader) (string, error) {
	var text bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil { // with room for it all, a large file is never copied
			text.Grow(int(min(max(info.Size(), 0), vm.MaxString)) + bytes.MinRead)
		}
	}
	_, err := text.ReadFrom(io.LimitReader(r, vm.MaxString+1))
	if text.Len() > vm.MaxString {
		return "", vm.StringTooLong()
	}
	return unsafe.String(unsafe.SliceData(text.Bytes()), text.Len()), err
}
