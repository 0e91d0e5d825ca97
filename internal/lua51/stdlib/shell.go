package stdlib

import (
	"context"
	"io"
	"os/exec"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/child"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// shellCommand returns a command that writes where the script does, and is killed when ctx ends.
func shellCommand(ctx context.Context, host *vm.Host, line string) *exec.Cmd {
	cmd := child.Shell(ctx, line)
	cmd.Stdout, cmd.Stderr = host.Stdout, host.Stderr
	return cmd
}

// osExecute returns the command's exit status, or -1 if it was killed.
func osExecute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return vm.Return(L, lua.LNumber(1)) // there is a shell
	}
	cmd := shellCommand(L.Context(), vm.Of(L).Host(), vm.CheckString(L, 1))
	err := vm.Block(L, func(context.Context) error { return child.Run(cmd) })
	vm.CheckInterrupt(L)
	if cmd.ProcessState == nil {
		vm.Raise(L, err)
	}
	return vm.Return(L, lua.LNumber(cmd.ProcessState.ExitCode()))
}

func ioPopen(L *lua.LState) int {
	line, mode := vm.CheckString(L, 1), vm.Opt(L, 2, vm.CheckString, "r")
	ctx := vm.Of(L).Context()
	if mode == "w" { // it may finish its input after the script has ended
		ctx = vm.Of(L).ParentContext()
	}
	cmd := shellCommand(ctx, vm.Of(L).Host(), line)
	var (
		source io.ReadCloser
		sink   io.WriteCloser
		pipe   io.Closer
		err    error
	)
	switch mode {
	case "r":
		cmd.Stdout = nil
		source, err = cmd.StdoutPipe()
		pipe = source
	case "w":
		sink, err = cmd.StdinPipe()
		pipe = sink
	default:
		err = syscall.EINVAL
	}
	if err == nil {
		err = child.Start(cmd)
	}
	if err != nil {
		return returnStatus(L, line, err)
	}
	return vm.Return(L, newFile(L, source, sink, func() error {
		_ = pipe.Close() // the command may have closed its end
		_ = cmd.Wait()   // Lua 5.1 does not tell how it ended
		return nil
	}).handle)
}
