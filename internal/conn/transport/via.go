package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/net/proxy"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// dialVia connects to address through hops. The last hop resolves its name.
func (r *Request) dialVia(ctx context.Context, hops []stop, address string) (net.Conn, error) {
	switch {
	case len(hops) == 0:
		return r.direct(ctx, address)
	case hops[len(hops)-1].SOCKS:
		return r.throughProxy(ctx, hops, address)
	}
	return r.throughBastion(ctx, hops, address)
}

func (r *Request) viaPassword() string {
	return cmp.Or(r.Options.Via.Password, os.Getenv("TELTOOL_VIA_PASSWORD"))
}

// lastHop starts a message about a connection that was made through hops.
func lastHop(hops []stop) string {
	if len(hops) == 0 {
		return ""
	}
	return "via " + hops[len(hops)-1].String() + ": "
}

func (r *Request) throughBastion(ctx context.Context, hops []stop, address string) (net.Conn, error) {
	hop, pool := hops[len(hops)-1], poolOf(ctx)
	login := func(ctx context.Context) (*sshClient, error) {
		who := account{user: hop.User, password: r.viaPassword(), passwordHint: "via.password or TELTOOL_VIA_PASSWORD", keyFiles: hop.keyFiles}
		client, err := r.login(ctx, hops[:len(hops)-1], hop.Address(), who)
		if err == nil {
			go keepAlive(client, keepAliveInterval)
		}
		return client, err
	}
	// A shared connection may have dropped unnoticed, so retry once with a new one.
	for retried := false; ; retried = true {
		bastion, err := pool.acquire(ctx, r.routeKey(hops), login)
		if err != nil {
			return nil, errorAt("jump host "+hop.String(), err)
		}
		channel, err := bastion.client.DialContext(ctx, "tcp", address)
		if err == nil {
			stream := &tunnel{ReadWriteCloser: channel, client: bastion.client, hop: hop.String()}
			return newChannelConn(stream, bastion.client.LocalAddr(), address, bastion.release), nil
		}
		refusal, refused := errors.AsType[*ssh.OpenChannelError](err)
		dropped := !refused && ctx.Err() == nil
		if dropped {
			bastion.discard()
		}
		bastion.release()
		if refused {
			err = fault.Errorf(fault.Connect, "%s: %q", refusal.Reason, refusal.Message)
		}
		if !dropped || retried {
			return nil, errorAt("via "+hop.String(), err)
		}
	}
}

// routeKey holds all that decides whether two devices may share a bastion.
type routeKey struct {
	hops, password, bind, network string
	ssh                           endpoint.SSH
}

func (r *Request) routeKey(hops []stop) routeKey {
	key := routeKey{password: r.viaPassword(), bind: r.Options.Bind, network: r.Network, ssh: r.Options.SSH}
	key.ssh.Password = "" // That one is the device's.
	for _, hop := range hops {
		key.hops += fmt.Sprintf("%s %q ", hop.String(), hop.keyFiles)
	}
	return key
}

func (r *Request) throughProxy(ctx context.Context, hops []stop, address string) (net.Conn, error) {
	hop := hops[len(hops)-1]
	var credentials *proxy.Auth
	if hop.User != "" {
		credentials = &proxy.Auth{User: hop.User, Password: r.viaPassword()}
	}
	conn, err := r.dialVia(ctx, hops[:len(hops)-1], hop.Address())
	if err != nil {
		return nil, errorAt("proxy "+hop.String(), err)
	}
	socks, err := proxy.SOCKS5("tcp", hop.Address(), credentials, connected{conn})
	if err == nil {
		_, err = socks.(proxy.ContextDialer).DialContext(ctx, "tcp", address)
	}
	if err != nil {
		_ = conn.Close()
		return nil, errorAt("via "+hop.String(), explainSOCKS(err))
	}
	return &proxiedConn{Conn: conn, peer: unresolvedAddress(address)}, nil
}

// explainSOCKS matches the error's text, since package proxy has no error types.
func explainSOCKS(err error) error {
	cause := unwrapNetError(err).Error()
	if strings.Contains(cause, "authentication") || strings.Contains(cause, "username/password") {
		return fault.Errorf(fault.Auth, "%s; write socks5://USER@HOST, and set via.password or TELTOOL_VIA_PASSWORD", cause)
	}
	if reply, ok := strings.CutPrefix(cause, "unknown error "); ok {
		return errors.New(reply)
	}
	return err
}

// connected hands package proxy a connection that is already made.
type connected struct{ conn net.Conn }

func (c connected) Dial(_, _ string) (net.Conn, error) { return c.conn, nil }

// proxiedConn reports the device as its peer. It hides the socket, since a proxy does not
// forward urgent data.
type proxiedConn struct {
	net.Conn
	peer unresolvedAddress
}

func (c *proxiedConn) RemoteAddr() net.Addr { return c.peer }

// unresolvedAddress is a HOST:PORT whose name only the last hop can resolve.
type unresolvedAddress string

func (unresolvedAddress) Network() string { return "tcp" }

func (a unresolvedAddress) String() string { return string(a) }
