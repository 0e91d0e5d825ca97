package transport

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"time"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// A keepalive is sent at this interval. The connection is closed after keepAliveMisses
// intervals without a reply.
const (
	keepAliveInterval = 15 * time.Second
	keepAliveMisses   = 3
)

// login connects to the SSH server at address through hops.
func (r *Request) login(ctx context.Context, hops []endpoint.Hop, address string, who account) (*ssh.Client, error) {
	options := r.Options.SSH
	hosts, err := loadKnownHosts(options)
	if err != nil {
		return nil, err
	}
	credentials, err := newCredentials(ctx, who, options, r.Ask)
	if err != nil {
		return nil, err
	}
	defer credentials.close()

	offered := algorithms(options.Legacy)
	config := &ssh.ClientConfig{
		Config:            ssh.Config{KeyExchanges: offered.KeyExchanges, Ciphers: offered.Ciphers, MACs: offered.MACs},
		User:              credentials.user,
		Auth:              credentials.methods(address),
		HostKeyCallback:   hosts.check,
		HostKeyAlgorithms: hosts.preferred(address, offered.HostKeys),
	}
	conn, err := r.dialVia(ctx, hops, address)
	if err != nil {
		return nil, err
	}
	stop := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer stop()
	secured, channels, requests, err := ssh.NewClientConn(withQuickAck(conn), address, config)
	if err != nil {
		return nil, explainSSH(err, credentials, options.Legacy)
	}
	client := ssh.NewClient(secured, channels, requests)
	go keepAlive(client, keepAliveInterval)
	return client, nil
}

func algorithms(legacy bool) ssh.Algorithms {
	offered := ssh.SupportedAlgorithms()
	if legacy {
		weak := ssh.InsecureAlgorithms()
		offered.KeyExchanges = append(offered.KeyExchanges, weak.KeyExchanges...)
		offered.Ciphers = append(offered.Ciphers, weak.Ciphers...)
		offered.MACs = append(offered.MACs, weak.MACs...)
		offered.HostKeys = append(offered.HostKeys, weak.HostKeys...)
	}
	return offered
}

func explainSSH(err error, credentials *credentials, legacy bool) error {
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return known
	}
	if mismatch, ok := errors.AsType[*ssh.AlgorithmNegotiationError](err); ok {
		hint := "; ssh.legacy allows old ones"
		if legacy {
			hint = ""
		}
		return fault.Errorf(fault.Connect, "no SSH algorithm in common for %s: the host offers %.512q%s",
			mismatch.What, strings.Join(mismatch.RequestedAlgorithms, ","), hint)
	}
	// A hang-up after the password counts as a refusal, so that no retry sends it again.
	if text := err.Error(); credentials.passwordSent && !isTimeout(err) && !errors.Is(err, net.ErrClosed) ||
		strings.Contains(text, "unable to authenticate") || strings.Contains(text, "authentication failures") {
		return credentials.refusal()
	}
	return errorAt("SSH handshake", cmp.Or(errors.Unwrap(err), err))
}

// keepAlive closes a connection whose peer has stopped answering, which would otherwise
// block every device behind it.
func keepAlive(client *ssh.Client, interval time.Duration) {
	ended := make(chan struct{})
	go func() {
		_ = client.Wait() // Its users learn the cause.
		close(ended)
	}()
	for {
		select {
		case <-ended:
			return
		case <-time.After(interval):
		}
		silence := time.AfterFunc(keepAliveMisses*interval, func() { _ = client.Close() })
		_ = ping(client) // A broken connection ends the loop.
		silence.Stop()
	}
}

// ping sends a keepalive and waits for any reply, even a refusal.
func ping(client *ssh.Client) error {
	_, _, err := client.SendRequest("keepalive@openssh.com", true, nil)
	return err
}

// shellConn is a login shell on a remote pty.
type shellConn struct {
	*channelConn
	session *ssh.Session
}

// Resize tells the remote pty of a new window size.
func (c *shellConn) Resize(cols, rows int) error { return c.session.WindowChange(rows, cols) }

func (r *Request) openShell(ctx context.Context, address string) (net.Conn, error) {
	options := r.Options
	who := account{cmp.Or(options.User, r.Username), cmp.Or(options.SSH.Password, r.Password), "a password"}
	client, err := r.login(ctx, options.Via.Hops, address, who)
	if err != nil {
		return nil, err
	}
	hangUp := func() { _ = client.Close() }
	stop := context.AfterFunc(ctx, hangUp)
	session, stream, err := startShell(client, options)
	if !stop() {
		err = ctx.Err()
	}
	if err != nil {
		hangUp()
		return nil, errorAt("start a shell", err)
	}
	return &shellConn{newChannelConn(stream, client.LocalAddr(), address, hangUp), session}, nil
}

func startShell(client *ssh.Client, options *endpoint.Options) (session *ssh.Session, stream io.ReadWriteCloser, err error) {
	if session, err = client.NewSession(); err != nil {
		return nil, nil, err
	}
	pipes := struct {
		io.Reader
		io.Writer
		io.Closer
	}{Closer: session}
	if pipes.Reader, err = session.StdoutPipe(); err != nil {
		return nil, nil, err
	}
	if pipes.Writer, err = session.StdinPipe(); err != nil {
		return nil, nil, err
	}
	for _, variable := range options.Environ {
		_ = session.Setenv(variable.Name, variable.Value) // As with TELNET, the host may ignore a variable.
	}
	if err = session.RequestPty(cmp.Or(options.Term, "vt100"), cmp.Or(options.Rows, 24), cmp.Or(options.Cols, 80), nil); err != nil {
		return nil, nil, err
	}
	return session, pipes, session.Shell()
}
