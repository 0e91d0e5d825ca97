package shell

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"

	"github.com/teltool/teltool/internal/child"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/text/printable"
)

// command is a row of the prompt's table.
type command struct {
	client.Entry
	usage            string
	minArgs, maxArgs int            // arguments
	arguments        []client.Entry // listed when the first argument is "?"
	stays            bool           // return to the prompt, even if a connection is open
	run              func(ctx context.Context, p *program, args []string) error
}

// unlimited, as maxArgs, means any number of arguments.
const unlimited = -1

// errHelpShown is returned by a command that only showed help.
var errHelpShown = errors.New("help was shown")

func commands() []command {
	named := func(name, help string) client.Entry { return client.Entry{Name: name, Help: help} }
	settings := client.Entries(client.AllSettings())
	return []command{
		{Entry: named("auth", "show or change Kerberos authentication"), usage: "action [type]", minArgs: 1, maxArgs: 2, arguments: client.AuthActions(), run: authenticate},
		{Entry: named("close", "close the connection"), run: closeConnection},
		{Entry: named("display", "show the toggles and variables"), usage: "[name...]", maxArgs: unlimited, arguments: settings, run: display},
		{Entry: named("encrypt", "show, start or stop encryption"), usage: "action [type] [input|output]", minArgs: 1, maxArgs: 3, arguments: client.Entries(client.EncryptActions()), run: encrypt},
		{Entry: named("environ", "change the variables that the host may be told"), usage: "action [variable [value]]", minArgs: 1, maxArgs: 3, arguments: client.Entries(client.EnvironActions()), run: environ},
		{Entry: named("logout", "ask the host to end the session"), run: logout},
		{Entry: named("mode", "ask for line or character mode"), usage: "type", minArgs: 1, maxArgs: 1, arguments: client.Entries(client.Modes()), run: mode},
		{Entry: named("open", "connect to a host"), usage: openUsage, maxArgs: unlimited, arguments: openArguments(), run: open},
		{Entry: client.Entry{Name: "quit", Alias: "exit", Help: "close the connection and exit"}, run: quit},
		{Entry: named("send", "send special sequences"), usage: "argument...", minArgs: 1, maxArgs: unlimited, arguments: client.Entries(client.Controls()), run: send},
		{Entry: named("set", "set a variable or a toggle"), usage: "name [value]", minArgs: 1, maxArgs: 2, arguments: settings, run: set},
		{Entry: named("skey", "answer an S/Key challenge"), usage: "[md4|md5|sha1] sequence seed", minArgs: 2, maxArgs: 3, run: answerChallenge},
		{Entry: named("slc", "choose whose special characters LINEMODE uses"), usage: "state", minArgs: 1, maxArgs: 1, arguments: client.Entries(client.SLCStates()), run: slc},
		{Entry: named("status", "show the connection and its mode"), run: status},
		{Entry: named("toggle", "turn toggles on or off"), usage: "name...", minArgs: 1, maxArgs: unlimited, arguments: client.Entries(client.Toggles()), run: toggle},
		{Entry: named("unset", "turn variables or toggles off"), usage: "name...", minArgs: 1, maxArgs: unlimited, arguments: settings, run: unset},
		{Entry: named("z", "suspend telnet"), run: func(_ context.Context, p *program, _ []string) error { return p.console.Suspend() }},
		{Entry: named("!", "run a command, or a subshell"), usage: "[command]", maxArgs: 1, run: shell},
		{Entry: client.Entry{Name: "?", Alias: "help", Help: "show help"}, usage: "[command...]", maxArgs: unlimited, stays: true, run: help},
	}
}

func (c command) synopsis() string { return strings.TrimSpace("usage: " + c.Name + " " + c.usage) }

func (c command) usageError() error {
	if c.arguments == nil {
		return errors.New(c.synopsis())
	}
	return fmt.Errorf("%s ('%s ?' for help)", c.synopsis(), c.Name)
}

func (p *program) describe(c command) {
	p.printf("%s\n%s\n", c.Help, c.synopsis())
	p.list(c.arguments)
}

func (p *program) list(entries []client.Entry) {
	for _, entry := range entries {
		p.printf("%-15s %s\n", entry.Name, entry.Help)
	}
}

// findAll looks up all names first, so that a wrong one changes nothing.
func findAll[R client.Row](table []R, what string, names []string) ([]R, error) {
	rows := make([]R, len(names))
	for i, name := range names {
		var err error
		if rows[i], err = client.Find(table, what, name); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func help(_ context.Context, p *program, names []string) error {
	if len(names) == 0 {
		p.printf("Commands may be abbreviated.  Commands are:\n\n")
		p.list(client.Entries(commands()))
	}
	asked, err := findAll(commands(), "command", names)
	for _, command := range asked {
		p.describe(command)
	}
	return err
}

func closeConnection(_ context.Context, p *program, _ []string) error {
	if !p.disconnect() {
		return client.ErrNotConnected
	}
	p.printf("%s\n", console.ClosedMessage(false))
	return nil
}

func quit(ctx context.Context, p *program, _ []string) error {
	p.done = true
	_ = closeConnection(ctx, p, nil) // There need not be one.
	return nil
}

func logout(ctx context.Context, p *program, _ []string) error {
	_, err := p.settings.Logout(ctx)
	return err
}

func mode(ctx context.Context, p *program, args []string) error {
	_, err := p.settings.Mode(ctx, args[0])
	return err
}

func slc(_ context.Context, p *program, args []string) error { return p.settings.SLC(args[0]) }

func send(_ context.Context, p *program, args []string) error {
	if last := len(args) - 1; last > 0 && (args[last] == "?" || args[last] == "help") {
		if control, _ := client.Find(client.Controls(), "", args[last-1]); control.TakesOption {
			p.printf("usage: send %s option, where option is a number from 0 to 255 or one of:\n", control.Name)
			p.list(client.Entries(client.NamedOptions()))
			return errHelpShown
		}
	}
	return p.settings.Control(args...)
}

func environ(_ context.Context, p *program, args []string) error {
	variables, err := p.settings.Environ(args[0], args[1:]...)
	for _, v := range variables {
		mark := ' '
		if v.Exported {
			mark = '*'
		}
		p.printf("%c %-20s %s\n", mark, printable.Line(v.Name), printable.Line(v.Value))
	}
	return err
}

func shell(_ context.Context, p *program, args []string) error {
	err := p.console.Run(child.UserShell(p.Getenv, strings.Join(args, " ")))
	if _, ran := errors.AsType[*exec.ExitError](err); ran {
		return nil // The command has said what went wrong.
	}
	return err
}
