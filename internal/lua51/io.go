package lua51

import (
	"cmp"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"
)

// fileSet holds the files of one VM.
type fileSet struct {
	open          map[*file]struct{}
	input, output *file // the defaults
	metatable     *lua.LTable
}

func (s *fileSet) close() (err error) {
	for f := range s.open {
		err = cmp.Or(err, f.release())
	}
	s.open = nil
	return err
}

func ioLibrary() Global {
	methods := Library("file", []Func{
		{"close", func(L *lua.LState) int { return checkFile(L).close(L) }},
		{"flush", fileFlush},
		{"lines", func(L *lua.LState) int { return checkFile(L).lines(L, false) }},
		{"read", func(L *lua.LState) int { return checkFile(L).read(L, 2) }},
		{"seek", fileSeek},
		{"setvbuf", fileFlush},
		{"write", func(L *lua.LState) int { return checkFile(L).write(L, 2) }},
	}, nil)
	describe := NewFunction("file", func(L *lua.LState) int { return Return(L, lua.LString(fileOf(L.Get(1)).String())) })
	return Library("io", []Func{
		{"close", ioClose},
		{"flush", func(L *lua.LState) int { return Return(L, lua.LTrue) }},
		{"input", func(L *lua.LState) int { return setDefault(L, &vmOf(L).files.input, "r") }},
		{"lines", ioLines},
		{"open", ioOpen},
		{"output", func(L *lua.LState) int { return setDefault(L, &vmOf(L).files.output, "w") }},
		{"popen", ioPopen},
		{"read", func(L *lua.LState) int { return vmOf(L).files.input.read(L, 1) }},
		{"tmpfile", ioTmpfile},
		{"type", ioType},
		{"write", func(L *lua.LState) int { return vmOf(L).files.output.write(L, 1) }},
	}, func(L *lua.LState, library *lua.LTable) {
		vm := vmOf(L)
		vm.files = fileSet{open: map[*file]struct{}{}, metatable: NewTable(0, 2)}
		vm.files.metatable.RawSetString("__index", methods.Make(L))
		vm.files.metatable.RawSetString("__tostring", describe)
		vm.files.input, vm.files.output = newFile(L, vm.host.Stdin, nil, nil), newFile(L, nil, vm.host.Stdout, nil)
		library.RawSetString("stdin", vm.files.input.handle)
		library.RawSetString("stdout", vm.files.output.handle)
		library.RawSetString("stderr", newFile(L, nil, vm.host.Stderr, nil).handle)
	})
}

// outcome returns true, or else nil, a message and the system's number for err.
func outcome(L *lua.LState, path string, err error) int {
	if err == nil {
		return Return(L, lua.LTrue)
	}
	number, _ := errors.AsType[syscall.Errno](err)
	return Return(L, lua.LNil, lua.LString(describeFileError(path, err)), lua.LNumber(number))
}

func openFile(L *lua.LState, path, mode string) (*file, error) {
	kind, update := strings.CutSuffix(strings.Replace(mode, "b", "", 1), "+")
	var flags int
	switch kind {
	case "r":
	case "w":
		flags = os.O_WRONLY | os.O_CREATE | os.O_TRUNC
	case "a":
		flags = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	default:
		return nil, syscall.EINVAL
	}
	if update {
		flags = flags&^os.O_WRONLY | os.O_RDWR
	}
	// A named pipe opens only when its other end does.
	opened, err := Await(L, func() (*os.File, error) { return os.OpenFile(path, flags, 0o600) })
	if err != nil {
		return nil, err
	}
	return newFile(L, opened, opened, opened.Close), nil
}

func mustOpen(L *lua.LState, mode string) *file {
	f, err := openFile(L, CheckString(L, 1), mode)
	if err != nil {
		ArgError(L, 1, "%s", describeFileError(CheckString(L, 1), err))
	}
	return f
}

func ioOpen(L *lua.LState) int {
	f, err := openFile(L, CheckString(L, 1), Opt(L, 2, CheckString, "r"))
	if err != nil {
		return outcome(L, CheckString(L, 1), err)
	}
	return Return(L, f.handle)
}

func ioTmpfile(L *lua.LState) int {
	temp, err := os.CreateTemp("", "lua_")
	if err != nil {
		return outcome(L, "", err)
	}
	return Return(L, newFile(L, temp, temp, func() error { return cmp.Or(temp.Close(), os.Remove(temp.Name())) }).handle)
}

func setDefault(L *lua.LState, current **file, mode string) int {
	if lua.LVCanConvToString(L.Get(1)) {
		*current = mustOpen(L, mode)
	} else if L.Get(1) != lua.LNil {
		*current = checkFile(L)
	}
	return Return(L, (*current).handle)
}

func ioClose(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(vmOf(L).files.output.handle)
	}
	return checkFile(L).close(L)
}

func ioLines(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return vmOf(L).files.input.lines(L, false)
	}
	return mustOpen(L, "r").lines(L, true)
}

func ioType(L *lua.LState) int {
	switch f := fileOf(checkAny(L, 1)); {
	case f == nil:
		return Return(L, lua.LNil)
	case f.closed:
		return Return(L, lua.LString("closed file"))
	}
	return Return(L, lua.LString("file"))
}

// fileFlush has nothing to do, since no write is buffered.
func fileFlush(L *lua.LState) int {
	checkFile(L)
	return Return(L, lua.LTrue)
}

func fileSeek(L *lua.LState) int {
	f, whence, offset := checkFile(L), io.SeekCurrent, int64(Opt(L, 3, CheckNumber, 0))
	switch name := Opt(L, 2, CheckString, "cur"); name {
	case "cur":
	case "set":
		whence = io.SeekStart
	case "end":
		whence = io.SeekEnd
	default:
		ArgError(L, 2, "invalid option '%s'", name)
	}
	at, err := use(L, f, func() (int64, error) { return f.seek(offset, whence) })
	if err != nil {
		return outcome(L, "", err)
	}
	return Return(L, lua.LNumber(at))
}
