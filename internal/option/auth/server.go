package auth

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"sync"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/option/kerberos"
)

const (
	maxAccountName = 256

	// If authentication is optional, a client has answerWait to agree to it and attemptWait to
	// finish. After that it is asked for a password.
	answerWait  = time.Second
	attemptWait = 10 * time.Second
)

// Level is what a client must achieve to be let in.
type Level int

// The levels.
const (
	Anyone        Level = iota
	Authenticated       // it has proved who it is
	Authorized          // and that principal may use the account
)

// ServerConfig describes the server's end of one connection.
type ServerConfig struct {
	Acceptor *kerberos.Acceptor
	Level    Level
	Address  net.IP // the client's
	Logger   *slog.Logger
	Debugf   func(format string, args ...any)

	Encrypt     *encrypt.Session
	MustEncrypt bool
}

// Outcome is what is known of a client that has been let in.
type Outcome struct {
	Principal  string // empty unless it has proved who it is
	Account    string // the name that it asked for
	Authorized bool
	Cache      string // the file that holds its forwarded credentials, if any
}

// Server is the server's end of the option on one connection. A client gets one attempt.
type Server struct {
	wire
	config ServerConfig

	mu                 sync.Mutex
	decided            bool
	admitted           bool // Admit is over, so credentials would come too late
	failure            error
	peer               *kerberos.Peer
	account            kerberos.Account
	modifier           byte
	credentialsPending bool // credentials have been announced, and have not come
	outcome            Outcome
}

// NewServer returns the end that faces one client. It must be closed.
func NewServer(config ServerConfig) *Server {
	return &Server{wire: wire{config.Debugf}, config: config}
}

// Handler plugs the server into a connection.
func (a *Server) Handler() engine.Handler {
	accept := func(_ *engine.Conn, side engine.Side) bool {
		return side == engine.Remote && !a.checkLocked(func() bool { return a.decided })
	}
	return engine.Handler{Option: engine.Authentication, Accept: accept, Changed: a.changed, Receive: a.receive}
}

func (a *Server) required() bool { return a.config.Level != Anyone || a.config.MustEncrypt }

func (a *Server) checkLocked(condition func() bool) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return condition()
}

// Admit waits for the client to authenticate, and to encrypt if that is required or
// announced. Its error may be shown to the client.
func (a *Server) Admit(ctx context.Context, c *engine.Conn) (Outcome, error) {
	if err := a.awaitAttempt(ctx, c); err != nil {
		return Outcome{}, err
	}
	if a.checkLocked(func() bool { return a.peer != nil && a.modifier&^encrypting == mutual }) {
		if err := a.awaitUnannounced(ctx, c); err != nil {
			return Outcome{}, err
		}
	}
	a.mu.Lock()
	a.giveUp()
	a.admitted = true
	outcome, failure := a.outcome, a.failure
	a.mu.Unlock()
	if outcome.Principal == "" {
		if a.required() {
			return Outcome{}, fmt.Errorf("authentication failed: %w", failure)
		}
		return outcome, nil
	}
	if err := a.config.Encrypt.Await(ctx, c); err != nil {
		return Outcome{}, fmt.Errorf("encryption is required: %w", err)
	}
	return outcome, nil
}

func (a *Server) awaitAttempt(ctx context.Context, c *engine.Conn) error {
	if err := c.Request(engine.Remote, engine.Authentication, true); err != nil {
		return err
	}
	over := func() bool { return a.checkLocked(func() bool { return a.decided && !a.credentialsPending }) }
	if a.required() {
		return c.Await(ctx, over)
	}
	answered, err := awaitUpTo(ctx, c, answerWait, func() bool { return !c.Pending(engine.Remote, engine.Authentication) })
	if answered {
		answered, err = awaitUpTo(ctx, c, attemptWait, over)
	}
	if !answered && err == nil {
		return c.Request(engine.Remote, engine.Authentication, false)
	}
	return err
}

// awaitUnannounced waits for clients that forward credentials, as MIT's does, or ask for
// encryption, without announcing it in their modifier. They do both before they answer
// a timing mark.
func (a *Server) awaitUnannounced(ctx context.Context, c *engine.Conn) error {
	c.Batch(func() { // A failure to send ends the wait.
		_ = c.Request(engine.Local, engine.Encrypt, true)
		_ = c.Request(engine.Remote, engine.Encrypt, true)
		_ = c.Request(engine.Remote, engine.TimingMark, true)
	})
	_, err := awaitUpTo(ctx, c, answerWait, func() bool {
		return !c.Pending(engine.Remote, engine.TimingMark) && !a.config.Encrypt.StartPending()
	})
	return err
}

// awaitUpTo waits for ready, and returns false and no error if limit passes first.
func awaitUpTo(ctx context.Context, c *engine.Conn, limit time.Duration, ready func() bool) (bool, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	err := c.Await(limited, ready)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return false, nil
	}
	return err == nil, err
}

// Close removes the forwarded credentials.
func (a *Server) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.admitted = true; a.outcome.Cache == "" {
		return nil
	}
	if err := os.Remove(a.outcome.Cache); !errors.Is(err, os.ErrNotExist) { // The user may have run kdestroy.
		return err
	}
	return nil
}

func (a *Server) changed(c *engine.Conn, side engine.Side, on bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case side != engine.Remote:
	case !on:
		a.giveUp()
	case !a.decided:
		offer := []byte{send}
		for _, modifier := range []byte{mutual, 0, mutual | encrypting, mutual | forwarding, mutual | encrypting | forwarding} {
			if !a.config.MustEncrypt || modifier&encrypting != 0 {
				offer = append(offer, typeKerberos, modifier)
			}
		}
		a.send(c, offer...)
	}
}

func (a *Server) giveUp() {
	if !a.decided {
		a.failure = errors.New("this host needs a Kerberos V5 ticket; run kinit, and then telnet -a")
		if a.config.MustEncrypt {
			a.failure = errors.New("this host needs Kerberos V5 and encryption; run kinit, and then telnet -x")
		}
	}
	a.decided, a.credentialsPending = true, false
}

func (a *Server) receive(c *engine.Conn, message []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.debug(engine.Received, message)
	switch {
	case len(message) > 0 && len(message) <= 1+maxAccountName && message[0] == name:
		if !a.decided {
			a.outcome.Account = string(message[1:])
		}
	case len(message) < 3 || message[0] != is:
		return malformed("it is neither a name of fitting length nor an attempt")
	case message[1] != typeKerberos && !a.decided:
		a.giveUp()
		// That is all that such a client says when the KDC refuses it, whatever tickets its user has.
		a.failure = fmt.Errorf("%w. If you have one, your client may insist on single DES, which is not supported", a.failure)
	case message[1] != typeKerberos:
		a.giveUp()
	case len(message) < 4 || message[3] != stepAuth && message[3] != stepForward:
		return malformed("it holds neither a ticket nor credentials")
	case message[3] == stepForward:
		a.receiveCredentials(c, message[4:])
	case a.decided:
		a.sendStep(c, reply, message[2], stepReject, []byte("only one attempt is allowed"))
	default:
		a.decided, a.modifier = true, message[2]
		if a.failure = a.receiveTicket(c, message[4:]); a.failure != nil {
			a.config.Logger.Warn("refused a Kerberos ticket", "reason", a.failure)
			a.sendStep(c, reply, a.modifier, stepReject, []byte(a.failure.Error()))
		}
	}
	return nil
}

func (a *Server) receiveTicket(c *engine.Conn, request []byte) error {
	if a.modifier&^(mutual|encrypting|forwarding) != 0 {
		return fmt.Errorf("the modifier %d was not offered", a.modifier)
	}
	peer, err := a.config.Acceptor.Accept(request, []byte{typeKerberos, a.modifier}, a.config.Address)
	if err != nil {
		return err
	}
	account, denial := peer.Authorize(a.outcome.Account)
	if denial != nil {
		a.config.Logger.Warn("a principal may not use an account", "principal", peer.Principal(), "reason", denial)
		if a.config.Level == Authorized { // The reason would tell which accounts there are.
			return fmt.Errorf("%s may not use the account %.64q; list the principal in its .k5login", peer.Principal(), a.outcome.Account)
		}
	}
	if a.modifier&mutual != 0 {
		proof, err := peer.Reply()
		if err != nil {
			return err
		}
		a.sendStep(c, reply, a.modifier, stepResponse, proof)
	}
	a.peer, a.account, a.credentialsPending = peer, account, a.modifier&forwarding != 0
	a.outcome.Principal, a.outcome.Authorized = peer.Principal(), denial == nil
	a.sendStep(c, reply, a.modifier, stepAccept, []byte(peer.Principal()))
	if a.modifier&encrypting != 0 || a.config.MustEncrypt {
		a.config.Encrypt.Start(c, encrypt.Both()...)
	}
	a.config.Encrypt.SetSecret(c, peer.Secret())
	return nil
}

func (a *Server) receiveCredentials(c *engine.Conn, credentials []byte) {
	var err error
	switch a.credentialsPending = false; {
	case !a.outcome.Authorized:
		err = errors.New("they are kept only for a principal that may use the account")
	case a.admitted || a.outcome.Cache != "":
		err = errors.New("they came too late")
	default:
		a.outcome.Cache, err = a.peer.Store(credentials, a.account)
	}
	if err != nil {
		a.sendStep(c, reply, a.modifier, stepForwardReject, []byte(err.Error()))
	} else {
		a.sendStep(c, reply, a.modifier, stepForwardAccept, nil)
	}
}
