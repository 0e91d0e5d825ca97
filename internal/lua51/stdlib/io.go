package stdlib

import (
	"cmp"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/vm"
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

func ioLibrary() vm.Global {
	methods := vm.Library("file", []vm.Func{
		{Name: "close", Call: func(L *lua.LState) int { return checkFile(L).close(L) }},
		{Name: "flush", Call: fileFlush},
		{Name: "lines", Call: func(L *lua.LState) int { return checkFile(L).lines(L, false) }},
		{Name: "read", Call: func(L *lua.LState) int { return checkFile(L).read(L, 2) }},
		{Name: "seek", Call: fileSeek},
		{Name: "setvbuf", Call: fileFlush},
		{Name: "write", Call: func(L *lua.LState) int { return checkFile(L).write(L, 2) }},
	}, nil)
	describe := vm.NewFunction("file", func(L *lua.LState) int { return vm.Return(L, lua.LString(fileOf(L.Get(1)).String())) })
	return vm.Library("io", []vm.Func{
		{Name: "close", Call: ioClose},
		{Name: "flush", Call: func(L *lua.LState) int { return vm.Return(L, lua.LTrue) }},
		{Name: "input", Call: func(L *lua.LState) int { return setDefault(L, &stateOf(L).files.input, "r") }},
		{Name: "lines", Call: ioLines},
		{Name: "open", Call: ioOpen},
		{Name: "output", Call: func(L *lua.LState) int { return setDefault(L, &stateOf(L).files.output, "w") }},
		{Name: "popen", Call: ioPopen},
		{Name: "read", Call: func(L *lua.LState) int { return stateOf(L).files.input.read(L, 1) }},
		{Name: "tmpfile", Call: ioTmpfile},
		{Name: "type", Call: ioType},
		{Name: "write", Call: func(L *lua.LState) int { return stateOf(L).files.output.write(L, 1) }},
	}, func(L *lua.LState, library *lua.LTable) {
		s, host := stateOf(L), vm.Of(L).Host()
		s.files = fileSet{open: map[*file]struct{}{}, metatable: vm.NewTable(0, 2)}
		s.files.metatable.RawSetString("__index", methods.Make(L))
		s.files.metatable.RawSetString("__tostring", describe)
		s.files.input, s.files.output = newFile(L, host.Stdin, nil, nil), newFile(L, nil, host.Stdout, nil)
		library.RawSetString("stdin", s.files.input.handle)
		library.RawSetString("stdout", s.files.output.handle)
		library.RawSetString("stderr", newFile(L, nil, host.Stderr, nil).handle)
	})
}

// returnStatus returns true, or else nil, a message and the system's number for err.
func returnStatus(L *lua.LState, path string, err error) int {
	if err == nil {
		return vm.Return(L, lua.LTrue)
	}
	number, _ := errors.AsType[syscall.Errno](err)
	return vm.Return(L, lua.LNil, lua.LString(describeFileError(path, err)), lua.LNumber(number))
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
	opened, err := vm.Await(L, func() (*os.File, error) { return files.OpenPrivate(path, flags) })
	if err != nil {
		return nil, err
	}
	return newFile(L, opened, opened, opened.Close), nil
}

func mustOpen(L *lua.LState, mode string) *file {
	f, err := openFile(L, vm.CheckString(L, 1), mode)
	if err != nil {
		vm.ArgError(L, 1, "%s", describeFileError(vm.CheckString(L, 1), err))
	}
	return f
}

func ioOpen(L *lua.LState) int {
	f, err := openFile(L, vm.CheckString(L, 1), vm.Opt(L, 2, vm.CheckString, "r"))
	if err != nil {
		return returnStatus(L, vm.CheckString(L, 1), err)
	}
	return vm.Return(L, f.handle)
}

func ioTmpfile(L *lua.LState) int {
	temp, err := files.CreateScratch()
	if err != nil {
		return returnStatus(L, "", err)
	}
	return vm.Return(L, newFile(L, temp, temp, temp.Close).handle)
}

func setDefault(L *lua.LState, current **file, mode string) int {
	if lua.LVCanConvToString(L.Get(1)) {
		*current = mustOpen(L, mode)
	} else if L.Get(1) != lua.LNil {
		*current = checkFile(L)
	}
	return vm.Return(L, (*current).handle)
}

func ioClose(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(stateOf(L).files.output.handle)
	}
	return checkFile(L).close(L)
}

func ioLines(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return stateOf(L).files.input.lines(L, false)
	}
	return mustOpen(L, "r").lines(L, true)
}

func ioType(L *lua.LState) int {
	switch f := fileOf(vm.CheckAny(L, 1)); {
	case f == nil:
		return vm.Return(L, lua.LNil)
	case f.closed:
		return vm.Return(L, lua.LString("closed file"))
	}
	return vm.Return(L, lua.LString("file"))
}

// fileFlush has nothing to do, since no write is buffered.
func fileFlush(L *lua.LState) int {
	checkFile(L)
	return vm.Return(L, lua.LTrue)
}

func fileSeek(L *lua.LState) int {
	f, whence, offset := checkFile(L), io.SeekCurrent, int64(vm.Opt(L, 3, vm.CheckNumber, 0))
	switch name := vm.Opt(L, 2, vm.CheckString, "cur"); name {
	case "cur":
	case "set":
		whence = io.SeekStart
	case "end":
		whence = io.SeekEnd
	default:
		vm.ArgError(L, 2, "invalid option '%s'", name)
	}
	at, err := use(L, f, func() (int64, error) { return f.seek(offset, whence) })
	if err != nil {
		return returnStatus(L, "", err)
	}
	return vm.Return(L, lua.LNumber(at))
}
