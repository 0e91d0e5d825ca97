package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
)

const openUsage = "[-4] [-6] [-a] [-l user] [-b address] host [[-]port]"

// AddFlags adds the flags that the command line and the open command share.
func (t *Target) AddFlags(flags *pflag.FlagSet) {
	family := func(network string) func(string) error {
		return func(string) error { t.Network = network; return nil }
	}
	flags.BoolFuncP("ipv4", "4", "use only IPv4", family("tcp4"))
	flags.BoolFuncP("ipv6", "6", "use only IPv6", family("tcp6"))
	flags.BoolVarP(&t.AutoLogin, "login", "a", t.AutoLogin, "tell the host your user name")
	flags.FuncP("user", "l", "tell the host this user `NAME`; implies -a", func(name string) error {
		t.Options.User, t.AutoLogin = name, true
		return nil
	})
	flags.StringVarP(&t.Options.Bind, "bind", "b", t.Options.Bind, "connect from this local `ADDRESS`")
}

// Parse reads flags, and a host and a port from among them. A port may begin
// with a minus, which a flag parser would refuse.
func (t *Target) Parse(flags *pflag.FlagSet, args []string) error {
	flags.SetInterspersed(false)
	var words []string
	for len(args) > 0 {
		end := len(args)
		if port := slices.IndexFunc(args, func(word string) bool { return isMinusPort(word, flags) }); port >= 0 && len(words) == 1 {
			end = port
		}
		if err := flags.Parse(args[:end]); err != nil {
			return err
		}
		if args = slices.Concat(flags.Args(), args[end:]); len(args) > 0 {
			words, args = append(words, args[0]), args[1:]
		}
	}
	if len(words) > 2 {
		return fmt.Errorf("there is more than a host and a port: %.64q", words[2])
	}
	words = append(words, "", "")
	t.Host, t.Port = words[0], words[1]
	return nil
}

// isMinusPort reports whether word is a port, such as -23 or -telnet, and not a flag, such
// as -8 or -lbob.
func isMinusPort(word string, flags *pflag.FlagSet) bool {
	port, minus := strings.CutPrefix(word, "-")
	if !minus || port == "" || port[0] == '-' || len(port) == 1 && flags.ShorthandLookup(port) != nil {
		return false
	}
	_, err := parsePort(port)
	return err == nil || strings.Trim(port, "0123456789") == ""
}

func parsePort(text string) (int, error) {
	if strings.Trim(text, "+-0123456789") == "" {
		return endpoint.ParsePort(text)
	}
	port, err := net.LookupPort("tcp", text)
	if err != nil {
		return 0, fmt.Errorf("port %.64q is neither a number nor a known service", text)
	}
	return port, nil
}

func openFlags(target *Target) *pflag.FlagSet {
	flags := pflag.NewFlagSet("open", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	target.AddFlags(flags)
	return flags
}

func openArguments() (entries []client.Entry) {
	openFlags(new(Target)).VisitAll(func(flag *pflag.Flag) {
		_, help := pflag.UnquoteUsage(flag)
		entries = append(entries, client.Entry{Name: "-" + flag.Shorthand, Help: help})
	})
	return entries
}

func open(ctx context.Context, p *program, args []string) error {
	if p.settings.Session() != nil || p.inRC {
		return fmt.Errorf("already connected to %s", p.host)
	}
	if len(args) == 0 {
		line, err := p.console.ReadLine(ctx, "(to) ")
		if err == nil {
			args, err = split(line)
		}
		if err != nil {
			return err
		}
	}
	target := p.Target
	if err := target.Parse(openFlags(&target), args); err != nil {
		return err
	}
	if target.Host == "" {
		return errors.New("usage: open " + openUsage)
	}
	return p.connect(ctx, target)
}

// connect opens a connection, and leaves it for the relay.
func (p *program) connect(ctx context.Context, target Target) error {
	p.console.Restore() // so that Ctrl-C ends the wait
	request, offer, err := p.request(ctx, target)
	if err != nil {
		return err
	}
	session, err := p.settings.Connect(ctx, request)
	if err != nil {
		return explain(request, err)
	}
	p.host = request.Host
	if target.AutoLogin {
		if err := p.settings.Set(ctx, "autologin", "on"); err != nil {
			p.disconnect()
			return err
		}
	}
	p.runRC(ctx, request)
	if p.settings.Session() == nil { // .telnetrc closed it.
		return nil
	}
	if err := errors.Join(session.Start(ctx, offer), p.console.Raw()); err != nil {
		p.disconnect()
		return err
	}
	p.relay = p.console.Attach(link.Over(session, link.Config{Secrets: p.Secrets}))
	p.relay.Linger = p.Linger
	p.relay.FixedSize = target.Options.Cols > 0 || target.Options.Rows > 0
	if p.Observe != nil {
		if p.relay.Observer, err = p.Observe(request); err != nil {
			return err
		}
	}
	p.printf("Connected to %s.\n", p.host)
	p.showEscape()
	return nil
}

// request checks a target, and says whether the client is to start negotiating.
func (p *program) request(ctx context.Context, target Target) (request transport.Request, offer bool, err error) {
	options := target.Options
	options.Term = cmp.Or(options.Term, strings.ToUpper(p.Getenv("TERM")), "UNKNOWN")
	cols, rows := p.console.Size()
	options.Cols, options.Rows = cmp.Or(options.Cols, cols), cmp.Or(options.Rows, rows)
	request = transport.Request{Options: &options, Network: target.Network}

	route, host := parseRoute(target.Host)
	if request.Host, request.Port, err = endpoint.SplitDevice(host); err != nil {
		return request, false, err
	}
	port, minus := strings.CutPrefix(target.Port, "-")
	if target.Port != "" {
		if request.Port, err = parsePort(port); err != nil {
			return request, false, err
		}
	}
	if request.Port == 0 {
		request.Port = transport.DefaultPort(request.Host, &options)
	}
	if err := options.Validate(); err != nil {
		return request, false, err
	}
	routeOption, err := route.option(ctx, &request)
	if err != nil {
		return request, false, err
	}
	request.Control = func(_, address string, socket syscall.RawConn) error {
		host, _, _ := net.SplitHostPort(address) // The dialer wrote it.
		p.printf("Trying %s...\n", host)
		return setRoute(socket, routeOption)
	}
	request.Ask = p.console.Asker(ctx)
	return request, minus || request.Port == endpoint.PortTelnet || request.Port == options.DefaultPort(), nil
}

// explain rewrites common errors in the words of telnet(1), since scripts wait for them.
func explain(request transport.Request, err error) error {
	if len(request.Options.Via.Hops) > 0 {
		return err
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok && strings.HasSuffix(err.Error(), fmt.Sprint(request.Port, ": ", errno)) {
		return fmt.Errorf("Unable to connect to remote host: %s (%s)", //nolint:staticcheck // telnet(1)'s own words
			capitalize(errno.Error()), endpoint.JoinAddress(request.Host, request.Port))
	}
	return unresolved(err)
}
