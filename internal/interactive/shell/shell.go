// Package shell is telnet(1): the telnet> prompt, .telnetrc, and the lines
// that people's scripts wait for.
package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/internal/text/secret"
)

// Config is the command line, and what the program takes from the system.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Getenv         func(name string) string
	Environ        func() []string

	// Target is the connection to open first. Without a host, it holds only the
	// defaults for the open command.
	Target Target
	// Set holds the settings that flags give, as names and values for the set command.
	Set [][2]string
	// NoKerberos disables authentication, as the auth command would.
	NoKerberos bool
	// Linger is how long a peer may be silent after piped input has ended.
	Linger time.Duration

	// Observe, if set, is called when the first connection is made, which is
	// then the only one. What it returns is shown the dialogue.
	Observe func(transport.Request) (console.Observer, error)
	// Secrets, if set, gets the passwords of the connection, and is masked in traces.
	Secrets *secret.Set
}

// Target is all that the open command takes.
type Target struct {
	Host, Port string // as they were typed
	Network    string // "tcp4" or "tcp6" for only that family
	AutoLogin  bool
	Options    endpoint.Options
}

// program is one run of the client.
type program struct {
	Config
	console  *console.Console
	settings *client.Settings

	host  string         // of the open connection
	relay *console.Relay // nil without one
	done  bool           // quit was given
	inRC  bool
}

// Run runs the client until it is told to quit or the peer closes the
// connection, and reports whether it was the peer.
func Run(ctx context.Context, config Config) (peerClosed bool, err error) {
	p := &program{Config: config, console: console.New(config.Stdin, config.Stdout, config.Stderr)}
	defer p.console.Close()
	ctx = p.console.Watch(ctx)
	if p.Secrets == nil {
		p.Secrets = new(secret.Set)
	}
	p.Secrets.Add(p.Target.Options.Secrets()...)

	profile := p.console.Profile()
	p.settings = client.NewSettings(client.Config{
		Interactive: true, Keys: &profile.Keys, Speed: profile.Speed,
		Environ: p.Environ, Trace: p.console.Out(), Secrets: p.Secrets,
	})
	p.settings.Turn(client.AutoFlush, !profile.NoFlush)
	p.settings.Turn(client.NoKerberos, p.NoKerberos)
	p.console.OnTraffic = p.settings.TraceTerminal
	defer func() {
		p.disconnect()
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		err = errors.Join(err, p.settings.CloseTrace())
	}()

	for _, setting := range p.Set {
		if err := p.settings.Set(ctx, setting[0], setting[1]); err != nil {
			return false, err
		}
	}
	if p.Target.Host != "" {
		if err := p.connect(ctx, p.Target); err != nil {
			return false, err
		}
	}
	return p.loop(ctx)
}

// loop goes back and forth between the session and the prompt.
func (p *program) loop(ctx context.Context) (peerClosed bool, err error) {
	for !p.done && ctx.Err() == nil {
		if p.relay != nil {
			outcome, err := p.relay.Run(ctx)
			if err != nil || outcome != console.Escaped {
				return p.finish(outcome, err)
			}
			p.printf("\n")
		}
		if err := p.prompt(ctx); err != nil {
			return false, err
		}
	}
	return false, nil
}

func (p *program) finish(outcome console.Outcome, err error) (peerClosed bool, _ error) {
	p.disconnect()
	switch {
	case err != nil:
		return false, err
	case outcome == console.PeerClosed:
		fmt.Fprintln(p.console.Err(), console.ClosedMessage(true))
	case outcome == console.InputEnded:
		fmt.Fprintf(p.console.Err(), "%s\nThe input had ended, and the host was silent for %v (--linger).\n", console.ClosedMessage(false), p.Linger)
	default:
		p.printf("\n%s\n", console.ClosedMessage(false))
	}
	return outcome == console.PeerClosed, nil
}

// prompt takes commands until one of them leads back to a session.
func (p *program) prompt(ctx context.Context) error {
	for {
		line, err := p.console.ReadLine(ctx, "telnet> ")
		stay := true
		switch {
		case errors.Is(err, io.EOF):
			p.printf("\n")
			return quit(ctx, p, nil)
		case errors.Is(err, console.ErrInterrupted):
			err = nil
		case errors.Is(err, console.ErrLineTooLong):
		case err != nil:
			return err
		default:
			stay, err = p.execute(ctx, line)
		}
		if ctx.Err() != nil {
			return nil
		}
		if err != nil {
			p.printf("?%s\n", formatError(err))
		}
		if p.done || p.relay != nil && !stay && err == nil {
			return nil
		}
	}
}

// execute carries out a line, and reports whether the prompt should come again
// although a connection is open.
func (p *program) execute(ctx context.Context, line string) (stay bool, err error) {
	words, err := split(line)
	if err != nil || len(words) == 0 {
		return false, err
	}
	command, err := client.Find(commands(), "command", words[0])
	if err != nil {
		return true, err
	}
	args := words[1:]
	if command.arguments != nil && len(args) > 0 && (args[0] == "?" || args[0] == "help") {
		p.describe(command)
		return true, nil
	}
	if len(args) < command.minArgs || command.maxArgs != unlimited && len(args) > command.maxArgs {
		return true, command.usageError()
	}
	err = command.run(ctx, p, args)
	if errors.Is(err, errHelpShown) {
		return true, nil
	}
	return command.stays, err
}

// formatError formats an error for the prompt, which prints it after a question mark.
func formatError(err error) string {
	message := err.Error()
	if wrong, ok := errors.AsType[*client.NameError](err); ok {
		verdict := "Invalid"
		if wrong.Ambiguous {
			verdict = "Ambiguous"
		}
		message = fmt.Sprintf("%s %s %.128q; choose from %s", verdict, wrong.What, wrong.Name, strings.Join(wrong.Candidates, ", "))
	}
	if errors.Is(err, client.ErrNotConnected) {
		message += "." // as telnet(1) has it
	}
	if !strings.HasPrefix(message, "usage:") {
		message = capitalize(message)
	}
	return printable.Line(message)
}

func capitalize(text string) string {
	if text != "" && 'a' <= text[0] && text[0] <= 'z' {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}

// printf ignores errors: the next prompt or output reports them.
func (p *program) printf(format string, args ...any) { fmt.Fprintf(p.console.Out(), format, args...) }

// disconnect closes the connection, and reports whether there was one.
func (p *program) disconnect() bool {
	session := p.settings.Session()
	if session == nil {
		return false
	}
	_ = session.Close() // It is over either way.
	p.relay, p.done = nil, p.done || p.Observe != nil
	return true
}
