package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/peertest"
)

func TestMain(m *testing.M) {
	testscript.Main(leakChecked{m}, map[string]func(){
		"teltool":    main,
		"telnet":     main,
		"telnetd":    main,
		"in.telnetd": main,
	})
}

type leakChecked struct{ *testing.M }

func (m leakChecked) Run() int {
	state, err := os.MkdirTemp("", "teltool-state") // so that no journal goes to the user's own folder
	if err != nil || os.Setenv("XDG_STATE_HOME", state) != nil {
		fmt.Fprintln(os.Stderr, "no folder for journals:", err)
		return 1
	}
	defer os.RemoveAll(state)
	if status := m.M.Run(); status != 0 {
		return status
	}
	if err := goleak.Find(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

// TestScripts runs testdata/*.txtar, each of which shows commands with their
// input and output.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("XDG_STATE_HOME", filepath.Join(env.WorkDir, ".state"))
			env.Values[testKey{}] = env.T()
			examples, err := filepath.Abs("../../examples")
			env.Setenv("EXAMPLES", examples)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"example": writeExample,
			"exits":   exits,
			"expand":  expand,
			"frr":     frr,
			"listen":  startServer,
			"need":    need,
			"peer":    peer,
		},
	})
}

// exits is exec for a program that must end with a given status:
//
//	exits 2 teltool run missing.lua
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM [ARG...]")
	}
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// startServer starts a server for the rest of the script and waits for its first
// line, "listening on HOST:PORT". It sets $NAME to that, and $NAME_PORT. One that
// runs programs for its clients needs -unprivileged:
//
//	listen SW teltool serve --device cisco_ios --listen 127.0.0.1:0
func startServer(ts *testscript.TestScript, negated bool, args []string) {
	unprivileged := len(args) > 0 && args[0] == "-unprivileged"
	if unprivileged {
		args = args[1:]
	}
	if negated || len(args) < 2 {
		ts.Fatalf("usage: listen [-unprivileged] NAME PROGRAM [ARG...]")
	}
	server := exec.Command(args[1], args[2:]...)
	if unprivileged {
		teltool, err := exec.LookPath("teltool")
		ts.Check(err)
		for _, private := range []string{filepath.Dir(filepath.Dir(teltool)), filepath.Dir(ts.Getenv("WORK"))} {
			ts.Check(os.Chmod(private, 0o755))
		}
		peertest.Unprivileged(server)
	}
	server.Dir = ts.MkAbs(".")
	server.Env = append(os.Environ(), "HOME="+ts.Getenv("HOME"))
	output, input, err := os.Pipe()
	ts.Check(err)
	server.Stdout, server.Stderr = input, input
	ts.Defer(func() { output.Close() })
	peertest.Start(testOf(ts), server)
	ts.Check(input.Close())

	lines := bufio.NewReader(output)
	line, _ := lines.ReadString('\n')
	go io.Copy(io.Discard, lines) //nolint:errcheck // it only keeps the server from blocking
	words := strings.Fields(line)
	if !strings.HasPrefix(line, "listening on ") || len(words) < 3 {
		ts.Fatalf("the server said %q", line)
	}
	_, port, err := net.SplitHostPort(words[2])
	ts.Check(err)
	ts.Setenv(args[0], words[2])
	ts.Setenv(args[0]+"_PORT", port)
}
