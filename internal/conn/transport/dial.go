// Package transport opens the byte stream to a device: over TCP, TLS or SSH,
// directly or through jump hosts and proxies; or on a local serial port.
package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"syscall"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// Request says what to connect to, and how.
type Request struct {
	Host    string
	Port    int // zero for the default of the transport
	Options *endpoint.Options

	// Username and Password log in over the ssh transport, unless the
	// options user and ssh.password say otherwise.
	Username, Password string
	// Codes, if set, gives the one-time code that the device may ask for in that login.
	Codes Codes

	// Network is "tcp4" or "tcp6" to use only that family for the first hop.
	Network string
	// Control, if set, is called with each socket before it connects.
	Control func(network, address string, socket syscall.RawConn) error
	// Ask, if set, puts a question to a person, such as a jump host's for a password.
	Ask func(question string, echo bool) (string, error)
}

// Dial connects within the timeout of the options. A direct connection without
// TLS is the *net.TCPConn itself. Once Dial returns, ctx has no more effect.
// Every error has a fault.Kind.
func Dial(ctx context.Context, request Request) (net.Conn, error) {
	options := request.Options
	if err := cmp.Or(options.Validate(), options.CheckDevice(request.Host, request.Port)); err != nil {
		return nil, &fault.Error{Kind: fault.Script, Err: err}
	}
	way := request.route()
	if way.ignored != nil && options.SSH.Config != "" { // This file was meant for us.
		return nil, &fault.Error{Kind: fault.Script, Err: errors.Unwrap(way.ignored)}
	}
	address := way.device.Address()
	timeout := cmp.Or(options.Timeout, endpoint.DefaultTimeout)
	attempt, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()

	conn, err := request.open(attempt, way)
	switch {
	case err == nil:
		return conn, nil
	case ctx.Err() != nil:
		return nil, fault.Errorf(fault.KindOf(ctx.Err()), "connect to %s: %w", address, context.Cause(ctx))
	case attempt.Err() != nil || isTimeout(err):
		err = fault.Errorf(fault.Connect, "%sno answer within %s", lastHop(way.hops), timeout)
	}
	if err = errorAt("connect to "+address, err); way.ignored != nil {
		err = fmt.Errorf("%w (%s)", err, way.ignored.Error())
	}
	return nil, err
}

func (r *Request) open(ctx context.Context, way route) (net.Conn, error) {
	switch {
	case r.Options.Transport == endpoint.TransportSerial:
		return openSerial(r.Host, r.Options.Serial)
	case r.Options.Transport == endpoint.TransportSSH:
		return r.openShell(ctx, way)
	case r.Options.TLS.Enabled:
		return r.openTLS(ctx, way)
	}
	return r.dialVia(ctx, way.hops, way.device.Address())
}

func (r *Request) direct(ctx context.Context, address string) (net.Conn, error) {
	network := cmp.Or(r.Network, "tcp")
	dialer := net.Dialer{Control: r.Control}
	if bind := r.Options.Bind; bind != "" {
		host, port, err := endpoint.SplitAddress(bind)
		if err == nil {
			dialer.LocalAddr, err = net.ResolveTCPAddr(network, net.JoinHostPort(host, strconv.Itoa(port))) // Port 0 is any.
		}
		if err != nil {
			return nil, errorAt("bind to "+bind, err)
		}
	}
	return dialer.DialContext(ctx, network, address)
}
