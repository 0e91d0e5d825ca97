package child

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

var errManyLines = errors.New("cmd.exe would run only the first line of this command; join the lines with &")

// Shell returns the command for a line of the system's shell.
func Shell(ctx context.Context, line string) *exec.Cmd {
	return withLine(exec.CommandContext(ctx, interpreter(os.Getenv)), line)
}

// UserShell returns the command for a line of the user's own shell. Without a line it is interactive.
func UserShell(getenv func(string) string, line string) *exec.Cmd {
	cmd := exec.Command(interpreter(getenv))
	if line == "" {
		return cmd
	}
	return withLine(cmd, line)
}

func interpreter(getenv func(string) string) string { return cmp.Or(getenv("ComSpec"), "cmd.exe") }

// withLine writes the command line itself, because cmd.exe does not read Go's \" as a quote.
// With /S it removes the outer quotes and no others. /D skips the registry's AutoRun command,
// whose output could be taken for a password.
func withLine(cmd *exec.Cmd, line string) *exec.Cmd {
	if line = strings.Trim(line, "\r\n"); strings.Contains(line, "\n") {
		cmd.Err = errManyLines
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(cmd.Path) + ` /D /S /C "` + line + `"`}
	return cmd
}

// Group puts cmd out of reach of Ctrl-C, in a process group of its own.
func Group(cmd *exec.Cmd) *exec.Cmd {
	addFlag(cmd, windows.CREATE_NEW_PROCESS_GROUP)
	return cmd
}

// Detach is Group. It is for the programs that finish a job.
func Detach(cmd *exec.Cmd) *exec.Cmd { return Group(cmd) }

func addFlag(cmd *exec.Cmd, flag uint32) {
	cmd.SysProcAttr = cmp.Or(cmd.SysProcAttr, &syscall.SysProcAttr{})
	cmd.SysProcAttr.CreationFlags |= flag
}

// Inert makes a peer's text safe as the value of a variable. cmd.exe expands %NAME% before it
// parses a line, so an & in the value would start a command.
func Inert(text string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case '"':
			return '\''
		case '(':
			return '['
		case ')':
			return ']'
		case '\r', '\n':
			return ' '
		case '&', '|', '<', '>', '^', '%', '!':
			return '_'
		}
		return r
	}, text)
}

// start puts the program in a job object, which its descendants inherit. It starts suspended,
// so that none is born outside.
func start(cmd *exec.Cmd) error {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return os.NewSyscallError("CreateJobObject", err)
	}
	runtime.AddCleanup(cmd, func(job windows.Handle) { _ = windows.CloseHandle(job) }, job)
	cmd.Cancel = func() error {
		defer runtime.KeepAlive(cmd)
		err := cmd.Process.Kill() // It may not be in the job yet.
		_ = windows.TerminateJobObject(job, 1)
		return err
	}
	addFlag(cmd, windows.CREATE_SUSPENDED)
	if err := cmd.Start(); err != nil {
		return err
	}
	var failure error
	err = cmd.Process.WithHandle(func(process uintptr) {
		_ = windows.AssignProcessToJobObject(job, windows.Handle(process)) // If that is forbidden, only the program itself can be killed.
		if status, _, _ := windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess").Call(process); status != 0 {
			failure = os.NewSyscallError("NtResumeProcess", windows.NTStatus(status))
		}
	})
	if err = cmp.Or(err, failure); err != nil {
		_, _ = cmd.Process.Kill(), cmd.Wait() // err says what matters
	}
	return err
}

func variableName(name string) string { return strings.ToUpper(name) } // Windows ignores case.
