package lua51

import (
	"context"
	"io"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// pipeGrace is how long output is awaited from what a command left in the background.
const pipeGrace = time.Second

// shell returns a command that writes where the script does, and is killed when ctx ends.
func (vm *VM) shell(ctx context.Context, line string) *exec.Cmd {
	program, flag := "/bin/sh", "-c"
	if runtime.GOOS == "windows" {
		program, flag = "cmd", "/C"
	}
	cmd := exec.CommandContext(ctx, program, flag, line)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = vm.host.Stdout, vm.host.Stderr, pipeGrace
	return cmd
}

// osExecute returns the command's exit status, or -1 if it was killed.
func osExecute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return Return(L, lua.LNumber(1)) // there is a shell
	}
	cmd := vmOf(L).shell(L.Context(), CheckString(L, 1))
	err := Block(L, func(context.Context) error { return cmd.Run() })
	CheckInterrupt(L)
	if cmd.ProcessState == nil {
		Raise(L, err)
	}
	return Return(L, lua.LNumber(cmd.ProcessState.ExitCode()))
}

func ioPopen(L *lua.LState) int {
	line, mode := CheckString(L, 1), Opt(L, 2, CheckString, "r")
	ctx := vmOf(L).ctx
	if mode == "w" { // it may finish its input after the script has ended
		ctx = vmOf(L).outer
	}
	cmd := vmOf(L).shell(ctx, line)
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
		err = cmd.Start()
	}
	if err != nil {
		return outcome(L, line, err)
	}
	return Return(L, newFile(L, source, sink, func() error {
		_ = pipe.Close() // the command may have closed its end
		_ = cmd.Wait()   // Lua 5.1 does not tell how it ended
		return nil
	}).handle)
}
