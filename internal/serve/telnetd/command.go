package telnetd

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/serve/telnetd/banner"
	"github.com/teltool/teltool/server"
)

const bftpPath = "/usr/ucb/bftp"

// loginCommand makes the command line that each client is given to.
type loginCommand struct {
	path     string
	template template // nil for the arguments of login(1)
	bftp     bool
	extra    []string
}

func (c *Config) loginCommand() (command loginCommand, err error) {
	program := cmp.Or(c.Program, server.LoginProgram())
	if c.ExecLogin != "" {
		if c.Program != "" {
			return command, errors.New("-p and -E both name the login program: give one")
		}
		if command.template, err = parseTemplate(c.ExecLogin); err != nil {
			return command, fmt.Errorf("-E %q: %w", c.ExecLogin, err)
		}
		program = command.template.expand(nil)[0]
	}
	if command.path, err = exec.LookPath(program); err != nil {
		return command, fmt.Errorf("cannot run the login program: %w", err)
	}
	if c.SecurID {
		command.extra = []string{"-s"}
	}
	if command.bftp = c.BFTP; c.BFTP {
		command.extra = append(command.extra, "-e", bftpPath)
	}
	return command, nil
}

func (l loginCommand) needsHost() bool { return l.template == nil || l.template.uses('h') }

// isSystemLogin reports whether the program is known to show when somebody has logged in.
func (l loginCommand) isSystemLogin() bool {
	program, err1 := os.Stat(l.path)
	system, err2 := os.Stat(server.LoginProgram())
	return err1 == nil && err2 == nil && os.SameFile(program, system)
}

func (l loginCommand) command(caller server.Caller) *exec.Cmd {
	if l.bftp {
		caller.User, caller.Authorized = "", false
	}
	args := caller.LoginArgs()
	if l.template != nil {
		args = l.template.expand(valuesOf(caller))[1:]
	}
	// Options go ahead of the user's name.
	end := slices.IndexFunc(args, func(arg string) bool { return arg == "--" || arg == "-f" })
	if end < 0 {
		end = len(args)
	}
	return exec.Command(l.path, slices.Insert(args, end, l.extra...)...)
}

func valuesOf(caller server.Caller) map[byte]string {
	local, _ := os.Hostname() // Without one, %l is empty.
	values := map[byte]string{
		'h': caller.Host, 'l': local, 'L': caller.Pty, 't': lineOf(caller), 'T': caller.Term,
		'd': time.Now().Format(banner.DateLayout), 'U': caller.User,
	}
	if caller.Authorized {
		values['u'] = caller.User
	}
	if caller.Principal != "" {
		values['a'] = "ok"
	}
	return values
}

func lineOf(caller server.Caller) string { return strings.TrimPrefix(caller.Pty, "/dev/") }
