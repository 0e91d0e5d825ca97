package lua

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/stdlib"
	"github.com/teltool/teltool/internal/lua51/vm"
)

func fsModule() module {
	return module{name: "fs", funcs: funcs{
		{Name: "read", Call: fsRead},
		{Name: "write", Call: fsWrite},
		{Name: "append", Call: fsAppend},
		{Name: "exists", Call: fsExists},
		{Name: "stat", Call: fsStat},
		{Name: "list", Call: fsList},
		{Name: "mkdir", Call: fsMkdir},
		{Name: "rename", Call: fsRename},
		{Name: "remove", Call: fsRemove},
	}}
}

func checkPath(L *glua.LState, n int) string {
	path := vm.CheckString(L, n)
	if path == "" {
		vm.ArgError(L, n, "the path is empty")
	}
	return path
}

// raiseFileError raises err, unless it is nil, as "fs.read: path: reason".
func raiseFileError(L *glua.LState, path string, err error) {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		path, err = failed.Path, failed.Err
	}
	if err != nil {
		raisef(L, "%s: %w", path, err)
	}
}

// changeFile lets change finish even if the script is interrupted.
func changeFile(L *glua.LState, path string, change func() error) int {
	raiseFileError(L, path, vm.Block(L, func(context.Context) error { return change() }))
	return 0
}

// writeFile is changeFile for a write. One to a pipe or a device may wait for ever, so
// an interruption ends the wait.
func writeFile(L *glua.LState, path string, write func() error) int {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return changeFile(L, path, write)
	}
	_, err := vm.Await(L, func() (struct{}, error) { return struct{}{}, write() })
	raiseFileError(L, path, err)
	return 0
}

func fsRead(L *glua.LState) int {
	path := checkPath(L, 1)
	text, err := stdlib.ReadFile(L, path)
	raiseFileError(L, path, err)
	return vm.Return(L, glua.LString(text))
}

func fsWrite(L *glua.LState) int {
	path, text := checkPath(L, 1), vm.CheckString(L, 2)
	return writeFile(L, path, func() error { return files.WriteAtomic(path, text) })
}

// fsAppend writes once, so that the lines of many devices do not mix.
func fsAppend(L *glua.LState) int {
	path, text := checkPath(L, 1), vm.CheckString(L, 2)
	return writeFile(L, path, func() error {
		if err := files.MkdirPrivate(filepath.Dir(path)); err != nil {
			return err
		}
		file, err := files.OpenPrivate(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND)
		if err != nil {
			return err
		}
		_, err = file.WriteString(text)
		return cmp.Or(err, file.Close())
	})
}

// statOf returns nil if there is no such file, and raises an error if it cannot tell.
func statOf(L *glua.LState) fs.FileInfo {
	path := vm.CheckString(L, 1)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil
	}
	raiseFileError(L, path, err)
	return info
}

func fsExists(L *glua.LState) int { return vm.Return(L, glua.LBool(statOf(L) != nil)) }

func fsStat(L *glua.LState) int {
	info := statOf(L)
	if info == nil {
		return vm.Return(L, glua.LNil)
	}
	return vm.Return(L, toLua(struct {
		Size, Modified int64
		Folder         bool
	}{info.Size(), info.ModTime().Unix(), info.IsDir()}))
}

func fsList(L *glua.LState) int {
	path := checkPath(L, 1)
	entries, err := os.ReadDir(path)
	raiseFileError(L, path, err)
	names := vm.NewTable(len(entries), 0)
	for _, entry := range entries {
		// Another device's script may be half way through a write.
		if unfinished, _ := filepath.Match(files.TempPattern, entry.Name()); !unfinished {
			names.Append(glua.LString(entry.Name()))
		}
	}
	return vm.Return(L, names)
}

func fsMkdir(L *glua.LState) int {
	path := checkPath(L, 1)
	return changeFile(L, path, func() error { return files.MkdirPrivate(path) })
}

func fsRename(L *glua.LState) int {
	from, to := checkPath(L, 1), checkPath(L, 2)
	return changeFile(L, from+" to "+to, func() error { return errors.Unwrap(files.Rename(from, to)) })
}

func fsRemove(L *glua.LState) int {
	path := checkPath(L, 1)
	err := os.Remove(path)
	if !errors.Is(err, fs.ErrNotExist) {
		raiseFileError(L, path, err)
	}
	return vm.Return(L, glua.LBool(err == nil))
}
