package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/interactive/shell"
)

func newTelnetCommand(p *process) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "telnet [flags] [HOST [PORT]]",
		Short: "Talk to a host, as telnet(1) does",
		Long: `Talk to a host, as telnet(1) does. Without a host, start at the telnet> prompt.

PORT is a number or a service name. With a minus before it, the client starts
the negotiation as it does on port 23.`,
		Example: "  teltool telnet -l admin 192.0.2.1\n  teltool telnet --via ssh://jump.example.com sw1",
	}
	flags := newTelnetFlags(p)
	flags.attach(cmd, func(config shell.Config) error {
		_, err := shell.Run(cmd.Context(), config)
		return consoleError(err)
	})
	return cmd
}

// consoleError is like failed, but returns the signal's exit status if a signal ended the
// console.
func consoleError(err error) error {
	if signal, ok := errors.AsType[*console.SignalError](err); ok {
		return &exitError{status: signal.ExitStatus()}
	}
	return failed(err)
}

// telnetFlags are the flags of the classic client.
type telnetFlags struct {
	*process
	classic, connection *pflag.FlagSet

	target                                                         shell.Target
	binary, binaryOutput, noEscape, noLogin, skipRC, debug, rlogin bool
	noKerberos                                                     bool
	escape, traceFile                                              string
	linger                                                         durationFlag
}

func newTelnetFlags(p *process) *telnetFlags {
	f := &telnetFlags{process: p, classic: newFlagGroup("As in telnet(1)"), connection: newFlagGroup(connectionTitle)}
	f.target.Options, f.linger.Duration = endpoint.Defaults(), console.DefaultLinger
	f.target.AddFlags(f.classic)
	f.classic.BoolVarP(&f.binary, "binary", "8", false, "ask for BINARY in both directions")
	f.classic.BoolVarP(&f.binaryOutput, "binary-output", "L", false, "ask for BINARY in what is sent")
	f.classic.BoolVarP(&f.noLogin, "no-login", "K", false, "do not log in automatically")
	f.classic.BoolVarP(&f.skipRC, "no-rc", "c", false, "do not read ~/.telnetrc")
	f.classic.BoolVarP(&f.debug, "debug", "d", false, "turn on socket level debugging")
	f.classic.StringVarP(&f.escape, "escape", "e", "", "the escape `KEY`, such as ^A, or none if empty (default ^])")
	f.classic.BoolVarP(&f.noEscape, "no-escape", "E", false, "have no escape character")
	f.classic.StringVarP(&f.traceFile, "trace", "n", "", "write traces to `FILE`")
	f.classic.BoolVarP(&f.rlogin, "rlogin", "r", false, "use rlogin's escapes: ~. at the beginning of a line closes")
	f.addKerberosFlags()
	f.connection.Var(&f.linger, "linger", "how long the host may be silent after piped input has ended")
	f.target.Options.AddFlags(f.connection, "user", "bind", "binary", "raw", "screen", "max_output")
	f.connection.Lookup("encrypt").Shorthand = "x"
	f.connection.Lookup("timeout").Usage = "time to connect"
	return f
}

// attach has cmd parse its own command line, in which a port may begin with a
// minus, and then call run.
func (f *telnetFlags) attach(cmd *cobra.Command, run func(shell.Config) error) {
	addFlagGroups(cmd, f.classic, f.connection)
	cmd.DisableFlagParsing = true
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if last := len(args) - 1; last >= 0 && args[last] == "-e" { // The key may be left out.
			args = append(args, "")
		}
		if err := f.target.Parse(cmd.Flags(), args); err != nil {
			return explainFlagError(cmd, err)
		}
		if asked, _ := cmd.Flags().GetBool("help"); asked {
			return cmd.Help()
		}
		if _, err := client.ParseKey(f.escape); err != nil {
			return usageError(cmd, err)
		}
		return run(f.config())
	}
}

func (f *telnetFlags) config() shell.Config {
	config := shell.Config{
		Stdin: f.stdin, Stdout: f.stdout, Stderr: f.stderr, Getenv: f.getenv, Environ: os.Environ,
		Target: f.target, Linger: f.linger.Duration, NoKerberos: f.noKerberos || f.connection.Changed("auth") && !f.target.Options.Auth.Enabled,
	}
	config.Target.AutoLogin = (f.target.AutoLogin || f.mentionsKerberos()) && !f.noLogin
	set := func(asked bool, name, value string) {
		if asked {
			config.Set = append(config.Set, [2]string{name, value})
		}
	}
	set(f.binary, "binary", "on")
	set(f.binaryOutput, "outbinary", "on")
	set(f.skipRC, "skiprc", "on")
	set(f.debug, "debug", "on")
	set(f.traceFile != "", "tracefile", f.traceFile)
	set(f.rlogin, "rlogin", "~")
	set(f.rlogin && f.classic.Changed("escape"), "rlogin", f.escape)
	set(f.classic.Changed("escape") && (!f.rlogin || f.escape == ""), "escape", f.escape)
	set(f.noEscape, "escape", "off")
	set(f.noEscape, "rlogin", "off")
	return config
}
