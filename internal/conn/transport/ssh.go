package transport

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"strings"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
)

// login connects to the SSH server at address through hops.
func (r *Request) login(ctx context.Context, hops []stop, address string, who account) (*sshClient, error) {
	hosts, err := loadKnownHosts(r.Options.SSH, address)
	if err != nil {
		return nil, err
	}
	credentials, err := newCredentials(ctx, who, r.Options.SSH, r.Ask)
	if err != nil {
		return nil, err
	}
	defer credentials.close()

	client, err := r.handshake(ctx, hops, address, hosts, credentials)
	if errors.Is(err, errTooManyKeys) && credentials.hasPassword() { // An agent's keys left no attempt for it.
		credentials.keys, credentials.keysOffered = nil, false
		return r.handshake(ctx, hops, address, hosts, credentials)
	}
	return client, err
}

func (r *Request) handshake(ctx context.Context, hops []stop, address string, hosts *knownHosts, credentials *credentials) (*sshClient, error) {
	offered := algorithms(r.Options.SSH.Legacy)
	config := &ssh.ClientConfig{
		Config:            ssh.Config{KeyExchanges: offered.KeyExchanges, Ciphers: offered.Ciphers, MACs: offered.MACs},
		User:              credentials.user,
		Auth:              credentials.methods(ctx, address),
		HostKeyCallback:   hosts.check,
		HostKeyAlgorithms: hosts.preferred(offered.HostKeys),
	}
	conn, err := r.dialVia(ctx, hops, address)
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	socket := &watchedConn{Conn: withQuickAck(conn)}
	secured, channels, requests, err := ssh.NewClientConn(socket, address, config)
	if err != nil {
		return nil, explainSSH(err, credentials, r.Options.SSH.Legacy)
	}
	return &sshClient{ssh.NewClient(secured, channels, requests), socket}, nil
}

var errTooManyKeys = errors.New("the host hung up while keys were being offered")

func explainSSH(err error, credentials *credentials, legacy bool) error {
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return known
	}
	if old := explainAlgorithms(err, legacy); old != nil {
		return old
	}
	switch text := err.Error(); {
	case isTimeout(err) || errors.Is(err, net.ErrClosed):
	case credentials.passwordSent || credentials.codeSent || strings.Contains(text, "unable to authenticate"):
		// A hang-up after the password counts as a refusal, so that no retry sends it again.
		return credentials.refusal()
	case credentials.keysOffered && (strings.Contains(text, "ssh: disconnect") || errors.Is(err, io.EOF) && len(credentials.keys) > 1):
		return fault.Errorf(fault.Auth, "%w, of which %s has %d; name the right one with ssh.key or IdentityFile, or give %s",
			errTooManyKeys, credentials.user, len(credentials.keys), credentials.passwordHint)
	case strings.Contains(text, "authentication failures"):
		return credentials.refusal()
	}
	return errorAt("SSH handshake", cmp.Or(errors.Unwrap(err), err))
}

// shellConn is a login shell on a remote pty.
type shellConn struct {
	*channelConn
	session *ssh.Session
}

// Resize tells the remote pty of a new window size.
func (c *shellConn) Resize(cols, rows int) error { return c.session.WindowChange(rows, cols) }

func (r *Request) openShell(ctx context.Context, way route) (net.Conn, error) {
	options, address := r.Options, way.device.Address()
	client, err := r.login(ctx, way.hops, address, account{
		user: way.device.User, password: cmp.Or(options.SSH.Password, r.Password), passwordHint: "a password",
		keyFiles: way.device.keyFiles, isDevice: true, codes: r.Codes,
	})
	if err != nil {
		return nil, err
	}
	hangUp := func() { _ = client.Close() }
	stop := context.AfterFunc(ctx, hangUp)
	session, stream, err := startShell(client.Client, options)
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
