package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/serve/telnetd"
	"github.com/teltool/teltool/internal/serve/telnetd/banner"
	"github.com/teltool/teltool/internal/text/suggest"
)

const telnetdUsage = `Usage: telnetd [-46BhknsUV?] [-a MODE] [-D [MODE]] [-E COMMAND] [-edebug] [-l[nokludge]]
         [-p PROGRAM] [-S TOS|PRINCIPAL] [-u LENGTH] [-X TYPE] [-debug [PORT]]
         [--listen ADDR] [--help] [--usage] [--version]
`

type telnetdFlags struct {
	telnetd.Config
	help, usage, version            bool
	hostLength                      countFlag
	maxConns, maxPerAddr, maxQueued countFlag
	loginTimeout, writeTimeout      durationFlag
}

func newTelnetdCommand(p *process) *cobra.Command {
	f := &telnetdFlags{
		Config:     telnetd.Config{Stdin: p.stdin, Stdout: p.stdout, Stderr: p.stderr, Getenv: p.getenv},
		hostLength: countFlag{n: 256},
		maxConns:   countFlag{n: 1024, minimum: 1},
		maxPerAddr: countFlag{n: 256, minimum: 1},
		maxQueued:  countFlag{n: 1 << 20, minimum: 256 << 10},
	}
	cmd := &cobra.Command{
		Use:   "telnetd [flags]",
		Short: "Serve logins, as telnetd(8) does",
		Long: `Serve logins, as telnetd(8) does: each client gets login(1) on a pty. The socket comes
from inetd or systemd, unless --listen or -debug says to open one.`,
		Example:            "  teltool telnetd --listen 0.0.0.0:23\n  teltool telnetd --listen 2323 -E /usr/local/bin/menu",
		DisableFlagParsing: true, // The classic forms are not getopt's.
		RunE: func(cmd *cobra.Command, args []string) error {
			err := f.run(cmd, args)
			if _, ran := errors.AsType[*exitError](err); err != nil && !ran && f.LogStartError(err) {
				return &exitError{status: statusNothingRan}
			}
			return err
		},
	}
	cmd.Flags().BoolVarP(&f.help, "help", "?", false, "show this help")
	cmd.Flags().BoolVar(&f.usage, "usage", false, "show a short summary")
	cmd.Flags().BoolVarP(&f.version, "version", "V", false, "print the version")
	auth := newFlagGroup("Authentication")
	f.Auth.AddFlags(auth, &f.Debug)
	f.TLS.AddFlags(auth)
	addFlagGroups(cmd, f.network(), f.login(), auth, f.limits(), f.diagnostics())
	return cmd
}

func (f *telnetdFlags) network() *pflag.FlagSet {
	group := newFlagGroup("Network")
	group.StringVar(&f.Listen, "listen", "", "`ADDR` to listen on, as PORT or HOST:PORT (the default host is loopback)")
	group.BoolVar(&f.SocketDebug, "standalone", false, "or -debug: listen on the PORT that follows, or 23, with SO_DEBUG")
	group.BoolVarP(&f.IPv4, "ipv4", "4", false, "serve IPv4 only")
	group.BoolVarP(&f.IPv6, "ipv6", "6", false, "serve IPv6 only")
	group.BoolVarP(&f.NoKeepAlive, "no-keepalive", "n", false, "send no TCP keep-alives")
	group.Var(&f.TOS, "tos", "or -S: the IP type of service, as a number or a name")
	group.BoolVarP(&f.ReverseLookup, "reverse-lookup", "U", false, "refuse a client whose address has no name")
	return group
}

func (f *telnetdFlags) login() *pflag.FlagSet {
	group := newFlagGroup("Login")
	group.StringVarP(&f.Program, "login-program", "p", "", "run this `PROGRAM`, with the arguments of login(1)")
	group.StringVarP(&f.ExecLogin, "exec-login", "E", "", "run this `COMMAND`, in which %h is the host, %U the user, and so on")
	group.BoolVarP(&f.BFTP, "bftp", "B", false, "have login start bftp(1)")
	group.BoolVarP(&f.SecurID, "securid", "s", false, "give login -s, to ask for a SecurID card")
	group.VarP(&f.hostLength, "host-length", "u", "give login the address if the host's name is longer")
	group.StringSliceVar(&f.AcceptEnv, "accept-env", nil, "let clients set the variables that match this `PATTERN`")
	group.BoolVarP(&f.NoHostInfo, "no-hostinfo", "h", false, "show no banner")
	f.Banner = banner.Files{Gettytab: "/etc/gettytab", Issue: "/etc/issue"}
	group.StringVar(&f.Banner.Gettytab, "gettytab", f.Banner.Gettytab, "the `FILE` whose default entry may hold the banner")
	group.StringVar(&f.Banner.Issue, "issue", f.Banner.Issue, "the `FILE` to show if gettytab has no banner")
	group.FuncP("linemode", "l", "have clients edit lines; the `MODE` nokludge adds -k", func(mode string) error {
		if mode != anyLineMode && mode != noKludge {
			return suggest.Unknown("line mode", mode, []string{anyLineMode, noKludge})
		}
		f.LineMode, f.NoKludge = true, f.NoKludge || mode == noKludge
		return nil
	})
	group.Lookup("linemode").NoOptDefVal = anyLineMode
	group.BoolVarP(&f.NoKludge, "no-kludge", "k", false, "start kludge line mode only if the client asks")
	return group
}

func (f *telnetdFlags) limits() *pflag.FlagSet {
	group := newFlagGroup("Limits")
	group.Var(&f.maxConns, "max-conns", "clients at once")
	group.Var(&f.maxPerAddr, "max-conns-per-addr", "clients at once from one address")
	group.Var(&f.loginTimeout, "login-timeout", "time to log in (default 1m; a program other than login(1) is timed only if this is given)")
	group.Var(&f.writeTimeout, "write-timeout", "how long a client may leave output unread (default 2m)")
	group.Var(&f.maxQueued, "max-queue", "bytes of replies that may wait for one client")
	return group
}

func (f *telnetdFlags) diagnostics() *pflag.FlagSet {
	group := newFlagGroup("Diagnostics")
	group.VarP(&f.Debug, "debug", "D", "show the client options, report, netdata, ptydata, auth or encr (also -edebug)")
	group.Lookup("debug").NoOptDefVal = telnetd.AllTopics
	group.StringVar(&f.LogFile, "log-file", "", "log to `FILE` (default standard error, or syslog under inetd)")
	return group
}

func (f *telnetdFlags) run(cmd *cobra.Command, args []string) error {
	if err := cmd.Flags().Parse(toLongFlags(cmd.Flags(), args)); err != nil {
		return explainFlagError(cmd, err)
	}
	switch {
	case f.help:
		return cmd.Help()
	case f.usage:
		fmt.Fprint(f.Stdout, telnetdUsage)
		return nil
	case f.version:
		fmt.Fprintln(f.Stdout, "telnetd (teltool)", version())
		return nil
	}
	if err := f.complete(cmd.Flags()); err != nil {
		return usageError(cmd, err)
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	err := telnetd.Run(ctx, &f.Config)
	if _, nothingRan := errors.AsType[telnetd.StartError](err); nothingRan {
		return err
	}
	return failed(err)
}

// complete checks the flags against each other, and fills in the rest of the Config.
func (f *telnetdFlags) complete(flags *pflag.FlagSet) error {
	operands := flags.Args()
	if f.SocketDebug && f.Listen == "" {
		if f.Listen = ":" + strconv.Itoa(telnetd.Port); len(operands) > 0 {
			f.Listen, operands = ":"+operands[0], operands[1:]
		}
	}
	switch {
	case len(operands) > 0:
		return fmt.Errorf("unexpected argument %q", operands[0])
	case f.IPv4 && f.IPv6:
		return errors.New("-4 and -6 exclude each other")
	}
	for _, name := range []string{"gettytab", "issue"} {
		if flag := flags.Lookup(name); flag.Changed {
			if _, err := os.Stat(flag.Value.String()); err != nil {
				return fmt.Errorf("--%s: %w", name, err)
			}
		}
	}
	f.HostLength, f.MaxConns, f.MaxConnsPerAddr, f.MaxQueue = f.hostLength.n, f.maxConns.n, f.maxPerAddr.n, f.maxQueued.n
	f.LoginTimeout, f.WriteTimeout = f.loginTimeout.Duration, f.writeTimeout.Duration
	return nil
}
