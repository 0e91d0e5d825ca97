// Package console is the user's side of a session: the keyboard, the screen, and the three
// input modes of telnet(1).
//
// The terminal stays in raw mode, and this package does the line editing. The modes are
// therefore the same on every system, and switching between them loses no key.
package console

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"

	"golang.org/x/term"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/text/printable"
)

// Console owns standard input and output until it is closed.
type Console struct {
	keyboard       keyboard
	stdin          io.Reader
	stdout, stderr io.Writer
	echo           io.Writer // where a person sees what they type
	terminal       int       // the keyboard's descriptor, or -1 if it is no terminal
	prompt         *term.Terminal
	promptIO       promptIO

	// OnTraffic, if set, is shown all that is read from the keyboard and
	// written to the screen during a session.
	OnTraffic func(engine.Direction, []byte)

	writing sync.Mutex

	mu         sync.Mutex
	cooked     *term.State // to go back to; nil unless the terminal is raw
	finished   bool
	inSubshell bool   // a subshell has the terminal
	onResize   func() // of the session that is being relayed

	signals signals
}

// New returns a console on the given streams. It changes nothing yet.
func New(stdin io.Reader, stdout, stderr io.Writer) *Console {
	c := &Console{keyboard: keyboard{source: newKeySource(stdin)}, stdin: stdin, stdout: stdout, stderr: stderr, echo: stdout}
	c.terminal = terminalOf(stdin)
	if c.IsTerminal() && terminalOf(stdout) < 0 && terminalOf(stderr) >= 0 {
		c.echo = stderr
	}
	return c
}

func terminalOf(stream any) int {
	if file, ok := stream.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return int(file.Fd())
	}
	return -1
}

// IsTerminal reports whether the keyboard is a terminal.
func (c *Console) IsTerminal() bool { return c.terminal >= 0 }

// Profile is how the terminal was set up.
type Profile struct {
	Keys    client.Keys
	Speed   engine.Speed
	NoFlush bool // stty noflsh
}

// Profile describes the terminal. A pipe has only the client's own keys.
func (c *Console) Profile() Profile {
	profile := Profile{Keys: client.UsualKeys()}
	if c.IsTerminal() {
		readProfile(c.terminal, &profile)
		return profile
	}
	for function := range client.FuncEscape {
		profile.Keys[function] = client.Off
	}
	return profile
}

// Size returns the size of the window, or zeros.
func (c *Console) Size() (cols, rows int) {
	for _, fd := range []int{c.terminal, terminalOf(c.stdout)} {
		if cols, rows, err := term.GetSize(fd); err == nil {
			return cols, rows
		}
	}
	return 0, 0
}

// Raw puts the terminal, if there is one, in raw mode, so that keys arrive as they are
// typed.
func (c *Console) Raw() (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cooked != nil || c.finished || !c.IsTerminal() {
		return nil
	}
	if c.cooked, err = makeRaw(c.terminal); err != nil {
		return fmt.Errorf("setting up the terminal: %w", err)
	}
	return nil
}

// Restore returns the terminal to its original mode, and reports whether it was raw.
func (c *Console) Restore() (wasRaw bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cooked == nil {
		return false
	}
	_ = term.Restore(c.terminal, c.cooked) // It fails on a terminal that has gone.
	c.cooked = nil
	return true
}

// Close restores the terminal, and stops watching for signals.
func (c *Console) Close() {
	c.Restore()
	c.signals.stop()
}

// finish restores the terminal, and stops Raw from changing it again.
func (c *Console) finish() {
	c.update(func() { c.finished = true })
	c.Restore()
}

func (c *Console) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
}

func (c *Console) isRaw() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.cooked != nil
}

// restoreOnPanic restores the terminal after a panic. Each goroutine must defer it, since a panic
// runs only that goroutine's deferred calls.
func (c *Console) restoreOnPanic() {
	if cause := recover(); cause != nil {
		c.finish()
		panic(cause)
	}
}

// Run runs a program on the terminal, and waits for it.
func (c *Console) Run(cmd *exec.Cmd) error {
	cmd.Stdout, cmd.Stderr = c.stdout, c.stderr
	if file, ok := c.stdin.(*os.File); ok {
		cmd.Stdin = file
	}
	c.Restore()
	c.update(func() { c.inSubshell = true })
	defer c.update(func() { c.inSubshell = false })
	return cmd.Run()
}

// Ask asks the user a question, such as a jump host's password, and then restores the
// terminal's mode.
func (c *Console) Ask(ctx context.Context, question string, echo bool) (string, error) {
	if !c.isRaw() {
		defer c.Restore()
	}
	return c.readLine(ctx, c.newPrompt(), question, echo)
}

// Asker returns Ask in the form of transport.Request.Ask, or nil without a terminal.
func (c *Console) Asker(ctx context.Context) func(question string, echo bool) (string, error) {
	if !c.IsTerminal() {
		return nil
	}
	return func(question string, echo bool) (string, error) { return c.Ask(ctx, printable.Line(question), echo) }
}
