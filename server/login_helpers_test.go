//go:build linux

package server_test

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/server"
)

// commands is a program that runs each line that it reads. Unlike an
// interactive shell, it leaves the terminal's modes and signals as they are.
const commands = `trap 'echo "<INT>"' INT; trap 'echo "<QUIT>"' QUIT; trap 'echo "<TSTP>"' TSTP
while printf '$ '; do read -r line && eval "$line" || test -t 0 || exit; done`

// running makes login run a shell script, with login(1)'s arguments.
func running(script string, login *server.Login) *server.Login {
	login.Command = func(caller server.Caller) *exec.Cmd {
		cmd := exec.Command("/bin/sh", append([]string{"-c", script, "login"}, caller.LoginArgs()...)...)
		cmd.Dir = "/"
		return peertest.Unprivileged(cmd)
	}
	return login
}

func serveLogin(t *testing.T, script string, login *server.Login) string {
	t.Helper()
	return start(t, &server.Server{Handler: running(script, login)})
}

// dialogue holds a conversation, and fails the test if that goes wrong.
type dialogue struct {
	*expect.Session
	t *testing.T
}

// until returns what comes before text.
func (d dialogue) until(text string) string {
	d.t.Helper()
	match, err := d.Expect(d.t.Context(), expect.Case{Pattern: expect.Literal(text)})
	peertest.Check(d.t, err)
	return match.Before
}

// capture returns the first group of the next match.
func (d dialogue) capture(pattern string) string {
	d.t.Helper()
	match, err := d.Expect(d.t.Context(), expect.Case{Pattern: expect.Regexp(regexp.MustCompile(pattern))})
	peertest.Check(d.t, err)
	return match.Groups[0].Text
}

func (d dialogue) rest() string {
	d.t.Helper()
	match, err := d.Expect(d.t.Context(), expect.Case{Pattern: expect.EOF()})
	peertest.Check(d.t, err)
	return match.Before
}

func (d dialogue) send(text string) {
	d.t.Helper()
	peertest.Check(d.t, d.Send(d.t.Context(), text))
}

// run types a line, and returns all that is shown before the next prompt.
func (d dialogue) run(line string) string {
	d.t.Helper()
	d.send(line + "\r")
	return d.until("$ ")
}

// caller is a scripted client, which records the negotiation that it receives.
type caller struct {
	dialogue
	conn *engine.Conn

	mu    sync.Mutex
	heard []string
}

// answering returns a handler that agrees to an option, or refuses it.
func answering(option engine.Option, agree bool) engine.Handler {
	return engine.Handler{Option: option, Accept: func(*engine.Conn, engine.Side) bool { return agree }}
}

func call(t *testing.T, address string, terminal engine.Terminal, handlers ...engine.Handler) *caller {
	t.Helper()
	c := &caller{}
	c.conn = engine.Client(dialRaw(t, address), engine.Config{
		Terminal: terminal, Handlers: handlers,
		Trace: func(direction engine.Direction, event engine.Event) {
			c.mu.Lock()
			defer c.mu.Unlock()
			if direction == engine.Received {
				c.heard = append(c.heard, event.String())
			}
		},
	})
	c.dialogue = dialogue{expect.New(c.conn, expect.Options{Raw: true}), t}
	t.Cleanup(func() { c.Close() })
	return c
}

// shell returns a client at the prompt of the program commands.
func shell(t *testing.T, login *server.Login, handlers ...engine.Handler) *caller {
	t.Helper()
	c := call(t, serveLogin(t, commands, login), engine.Terminal{}, handlers...)
	c.until("$ ")
	return c
}

// awaitMessages waits for messages that begin as given, in order, and forgets all up to the last.
func (c *caller) awaitMessages(messages ...string) {
	c.t.Helper()
	ctx, cancel := context.WithTimeout(c.t.Context(), testTimeout)
	defer cancel()
	for _, want := range messages {
		if err := c.conn.Await(ctx, func() bool {
			c.mu.Lock()
			defer c.mu.Unlock()
			i := slices.IndexFunc(c.heard, func(got string) bool { return strings.HasPrefix(got, want) })
			c.heard = c.heard[i+1:]
			return i >= 0
		}); err != nil {
			c.t.Fatalf("waiting for %s: %v; heard %s", want, err, c.unheard())
		}
	}
}

func (c *caller) unheard() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return strings.Join(c.heard, ", ")
}

func (c *caller) command(commands ...engine.Command) {
	c.t.Helper()
	for _, command := range commands {
		peertest.Check(c.t, c.conn.SendCommand(command))
	}
}

func (c *caller) request(side engine.Side, option engine.Option, on bool) {
	c.t.Helper()
	peertest.Check(c.t, c.conn.Request(side, option, on))
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %.300q (%d bytes), want %.300q", got, len(got), want)
	}
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !regexp.MustCompile(fmt.Sprintf(`(^|\s)%s([\s;,]|$)`, regexp.QuoteMeta(word))).MatchString(text) {
			t.Errorf("%q is not in %q", word, text)
		}
	}
}
