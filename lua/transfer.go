package lua

import (
	"bytes"
	"context"
	"path"
	"path/filepath"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/xmodem"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// progressOf returns what makes the option "progress" callable from a call that blocks.
func progressOf(given options) func(context.Context) func(done, total int64) error {
	r := runOf(given.L)
	report := option(given, "progress", nil, "a function", func(value glua.LValue) (*glua.LFunction, bool) {
		function, ok := value.(*glua.LFunction)
		return function, ok
	})
	return func(ctx context.Context) func(done, total int64) error {
		if report == nil {
			return nil
		}
		return func(done, total int64) error {
			return r.vm.Do(ctx, func(L *glua.LState) { vm.Call(L, report, glua.LNumber(done), glua.LNumber(total)) })
		}
	}
}

// checkLocalFile opens the file that argument n names. The caller closes it.
func checkLocalFile(L *glua.LState, n int) driver.LocalFile {
	file, err := driver.OpenLocal(checkPath(L, n))
	raiseIf(L, err)
	return file
}

// pathIn returns where in dir a file of the peer's goes. Whatever its name, that is inside dir.
func pathIn(dir, remote string) string { return filepath.Join(dir, files.SafeName(path.Base(remote))) }

func deviceUpload(L *glua.LState) int {
	d, remote, given := self[*device](L), vm.CheckString(L, 3), checkOptions(L, 4, "progress", "protocol")
	progress, protocol := progressOf(given), given.string("protocol", "")
	if !slices.Contains([]string{"", "xmodem", "ymodem"}, protocol) {
		raisef(L, `option "protocol" must be "xmodem" or "ymodem"`)
	}
	file := checkLocalFile(L, 2)
	defer file.Close()
	d.drive(L, func(ctx context.Context) error {
		return d.Upload(ctx, file, remote, driver.TransferOptions{Progress: progress(ctx), Protocol: protocol, Binary: d.Link.Binary})
	})
	return 0
}

func deviceDownload(L *glua.LState) int {
	d, remote, progress := self[*device](L), vm.CheckString(L, 2), progressOf(checkOptions(L, 4, "progress"))
	local := pathIn(checkPath(L, 3), remote)
	d.drive(L, func(ctx context.Context) error {
		data, err := d.Download(ctx, remote, driver.TransferOptions{Progress: progress(ctx)})
		if err != nil {
			return err
		}
		return files.CopyAtomic(local, bytes.NewReader(data))
	})
	return vm.Return(L, glua.LString(local))
}

// transferOn runs one XMODEM or YMODEM transfer on the session that is the method's receiver.
func transferOn(given options, use func(context.Context, xmodem.Transfer) error) {
	s, progress := self[*session](given.L), progressOf(given)
	timeout := given.duration("timeout", s.link.Client.Options().Timeout)
	s.read(given.L, func(ctx context.Context) error {
		return s.link.Binary(ctx, func(t xmodem.Transfer) error {
			t.Timeout, t.Progress = timeout, progress(ctx)
			return use(ctx, t)
		})
	})
}

func sessionSendXMODEM(L *glua.LState) int {
	given := checkOptions(L, 3, "block", "progress", "timeout")
	blockSize := given.int("block", xmodem.SmallBlock)
	if blockSize != xmodem.SmallBlock && blockSize != xmodem.LargeBlock {
		raisef(L, `option "block" must be %d or %d`, xmodem.SmallBlock, xmodem.LargeBlock)
	}
	file := checkLocalFile(L, 2)
	defer file.Close()
	transferOn(given, func(ctx context.Context, t xmodem.Transfer) error { return t.SendXMODEM(ctx, file.Source(), blockSize) })
	return 0
}

func sessionSendYMODEM(L *glua.LState) int {
	given, file := checkOptions(L, 3, "progress", "timeout"), checkLocalFile(L, 2)
	defer file.Close()
	transferOn(given, func(ctx context.Context, t xmodem.Transfer) error { return t.SendYMODEM(ctx, file.Source()) })
	return 0
}

func sessionReceiveXMODEM(L *glua.LState) int {
	local, given := checkPath(L, 2), checkOptions(L, 3, "size", "progress", "timeout")
	size, sized := given.int("size", 0), given.value("size") != glua.LNil
	if size < 0 {
		raisef(L, `option "size" must not be negative`)
	}
	transferOn(given, func(ctx context.Context, t xmodem.Transfer) error {
		data, err := t.ReceiveXMODEM(ctx, driver.MaxFileSize)
		switch {
		case err != nil:
			return err
		case sized && (len(data) < size || len(data) >= size+xmodem.LargeBlock):
			return fault.Errorf(fault.Incomplete, "%d bytes came, with padding, for a file of %d", len(data), size)
		case sized:
			data = data[:size]
		}
		return files.CopyAtomic(local, bytes.NewReader(data))
	})
	return 0
}

func sessionReceiveYMODEM(L *glua.LState) int {
	dir, paths := checkPath(L, 2), []string{}
	transferOn(checkOptions(L, 3, "progress", "timeout"), func(ctx context.Context, t xmodem.Transfer) error {
		batch, err := t.ReceiveYMODEM(ctx, driver.MaxFileSize)
		if err != nil {
			return err
		}
		for _, file := range batch {
			local := pathIn(dir, file.Name)
			if slices.Contains(paths, local) {
				return fault.Errorf(fault.Script, "two files of the batch would both be %s, so none was written", local)
			}
			paths = append(paths, local)
		}
		for i := 0; i < len(batch) && err == nil; i++ {
			err = files.CopyAtomic(paths[i], bytes.NewReader(batch[i].Data))
		}
		return err
	})
	return vm.Return(L, toLua(paths))
}
