package lua

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/pty/spawn"
	"github.com/teltool/teltool/internal/text/suggest"
)

var spawnOptions = []string{"dir", "timeout", "term", "cols", "rows", "environ", "enter", "raw", "screen", "encoding", "pace", "max_output"}

func spawnModule() module { return module{name: "spawn", call: spawnProgram} }

// spawnProgram takes its options in the same table as the command, or in a second table.
func spawnProgram(L *glua.LState) int {
	r, defaults := runOf(L), defaultOptions(L)
	settings := endpoint.Options{Timeout: defaults.Timeout, MaxOutput: defaults.MaxOutput}
	var words []string
	var dir string
	for _, table := range []*glua.LTable{vm.CheckTable(L, 1), vm.Opt(L, 2, vm.CheckTable, vm.NewTable(0, 0))} {
		for key, value := range vm.Pairs(table) {
			word, isWord := vm.AsString(value)
			switch name := key.String(); {
			case key == glua.LNumber(len(words)+1) && isWord:
				words = append(words, word)
			case key.Type() == glua.LTNumber:
				vm.ArgError(L, 1, "word %d of the command is not a string", len(words)+1)
			case !slices.Contains(spawnOptions, name):
				checked(L, suggest.Unknown("option", name, spawnOptions))
			case name == "dir":
				dir = options{L, table}.string(name, "")
			default:
				setOption(L, &settings, name, value)
			}
		}
	}
	if words == nil {
		vm.ArgError(L, 1, `a program expected, as in spawn{ "sh", "-i" }`)
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env = dir, r.environOf(&settings)
	l, err := link.Spawn(cmd, settings, r.linkConfig())
	checked(L, err)
	return vm.Return(L, r.newSession(l, words[0]).object)
}

func (r *run) environOf(settings *endpoint.Options) []string {
	var environ []string
	if r.env.Environ != nil {
		environ = r.env.Environ()
	}
	environ = append(environ, "TERM="+cmp.Or(settings.Term, "vt100"))
	for _, variable := range settings.Environ {
		environ = append(environ, variable.Name+"="+variable.Value)
	}
	return environ
}

func programOf(L *glua.LState) *spawn.Program {
	program := self[*session](L).link.Program
	if program == nil {
		checked(L, errors.New("the session was not made by spawn"))
	}
	return program
}

func sessionSignal(L *glua.LState) int {
	signals := map[string]os.Signal{"HUP": syscall.SIGHUP, "INT": syscall.SIGINT, "QUIT": syscall.SIGQUIT, "KILL": syscall.SIGKILL, "TERM": syscall.SIGTERM}
	program, name := programOf(L), vm.CheckString(L, 2)
	signal, ok := signals[strings.TrimPrefix(strings.ToUpper(name), "SIG")]
	if !ok {
		checked(L, suggest.Unknown("signal", name, slices.Sorted(maps.Keys(signals))))
	}
	checked(L, program.Signal(signal))
	return 0
}

// sessionWait reads to the end, since a program whose output is not read may never exit.
func sessionWait(L *glua.LState) int {
	s, program := self[*session](L), programOf(L)
	timeout := checkOptions(L, 2, "timeout").duration("timeout", s.timeout())
	var rest expect.Match
	var state *os.ProcessState
	s.read(L, func(ctx context.Context) (err error) {
		if rest, err = s.link.ExpectWithin(ctx, timeout, expect.Case{Pattern: expect.EOF()}); err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		state, err = program.Wait(ctx)
		return err
	})
	status := state.ExitCode()
	if ended, ok := state.Sys().(syscall.WaitStatus); ok && ended.Signaled() {
		status = 128 + int(ended.Signal()) // as a shell reports it
	}
	return vm.Return(L, glua.LNumber(status), glua.LString(rest.Before))
}
