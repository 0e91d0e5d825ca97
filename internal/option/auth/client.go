package auth

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/option/encrypt"
	"github.com/teltool/teltool/internal/option/kerberos"
	"github.com/teltool/teltool/internal/text/printable"
)

const maxReason = 512 // bytes of the host's text that are shown

// ClientConfig describes the client's end. Its functions must not call the Client.
type ClientConfig struct {
	Host    string
	Options endpoint.Auth
	Timeout time.Duration
	Encrypt *encrypt.Session // gets the key

	// Willing reports whether to authenticate when the host proposes it and no option requires
	// it.
	Willing func() bool
	// Account returns the name to log in as.
	Account func() string
	// Debugf is told of every message, and Noticef of the outcome.
	Debugf, Noticef func(format string, args ...any)
}

// Status is the outcome of a successful authentication.
type Status struct {
	Principal, Host   string
	Mutual, Forwarded bool
}

// phase is what the client waits for.
type phase int

const (
	awaitingOffer phase = iota
	awaitingProof
	awaitingAccept
	awaitingForwardAccept // of forwarded credentials
	finished
)

// Client is the client's end of the option on one connection.
type Client struct {
	wire
	config ClientConfig

	mu       sync.Mutex
	required bool
	ticket   *kerberos.Ticket
	modifier byte
	phase    phase
	status   Status
	failure  error
}

// NewClient returns a client that has not authenticated.
func NewClient(config ClientConfig) *Client {
	return &Client{wire: wire{config.Debugf}, config: config}
}

// Handler plugs the client into a connection.
func (a *Client) Handler() engine.Handler {
	return engine.Handler{
		Option:  engine.Authentication,
		Accept:  func(_ *engine.Conn, side engine.Side) bool { return side == engine.Local && a.config.Willing() },
		Changed: a.changed,
		Receive: a.receive,
	}
}

// Require gets a ticket and proposes authentication. Await gives the outcome.
func (a *Client) Require(ctx context.Context, c *engine.Conn) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.required = true
	if err := a.obtain(ctx); err != nil {
		return &fault.Error{Kind: fault.Auth, Err: err}
	}
	return c.Request(engine.Local, engine.Authentication, true)
}

// Await waits until the host has accepted the user, and any credentials.
func (a *Client) Await(ctx context.Context, c *engine.Conn) error {
	var failure error
	err := c.Await(ctx, func() bool {
		a.mu.Lock()
		defer a.mu.Unlock()
		failure = a.failure
		return a.phase == finished
	})
	if failure != nil {
		return &fault.Error{Kind: fault.Auth, Err: failure}
	}
	return err
}

// Status returns who has been accepted. It is zero if nobody has.
func (a *Client) Status() Status {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.status
}

func (a *Client) obtain(ctx context.Context) (err error) {
	if a.ticket == nil {
		ctx, cancel := context.WithTimeout(ctx, a.config.Timeout)
		defer cancel()
		if a.ticket, err = kerberos.Obtain(ctx, a.config.Host, a.config.Options); err == nil {
			a.debugf("%s has a ticket for %s", a.ticket.Principal(), a.ticket.Host())
		}
	}
	return err
}

func (a *Client) fail(err error) {
	a.phase, a.failure = finished, err
	a.debugf("Kerberos V5 failed: %v", err)
	if !a.required && !errors.Is(err, kerberos.ErrNoTickets) {
		a.config.Noticef("[ Kerberos V5: %v ]", err)
	}
}

func (a *Client) changed(_ *engine.Conn, side engine.Side, on bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if side == engine.Local && !on && a.phase != finished {
		a.fail(errors.New("the host refuses the AUTHENTICATION option"))
	}
}

func (a *Client) receive(c *engine.Conn, message []byte) (err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.debug(engine.Received, message)
	switch {
	case len(message)%2 == 1 && message[0] == send:
		if a.phase != awaitingOffer {
			break // Some hosts ask twice.
		}
		if err := a.sendTicket(c, message[1:]); err != nil {
			a.decline(c, err)
		}
	case len(message) >= 4 && message[0] == reply && message[1] == typeKerberos:
		err = a.receiveStep(c, message[3], message[4:])
	default:
		err = malformed("it is neither a list of types nor a reply to ours")
	}
	if err != nil {
		c.Abort(err)
	}
	return err
}

// decline records the failure, and tells the host that no attempt follows.
func (a *Client) decline(c *engine.Conn, cause error) {
	a.fail(cause)
	a.send(c, is, typeNull, 0)
}

func (a *Client) sendTicket(c *engine.Conn, offered []byte) (err error) {
	if a.modifier, err = a.choose(offered); err != nil {
		return err
	}
	if err := a.obtain(context.Background()); err != nil {
		return err
	}
	// The checksum stops a third party from changing the agreed mode, so only the user may drop it.
	// inetutils telnetd can verify none, and MIT's verifies it wrongly. inetutils also cuts each message
	// at 512 bytes, which rules out a PAC and forwarding. MIT's DES_OFB64 never loads its initial vector.
	covered := []byte{typeKerberos, a.modifier}
	if a.config.Options.NoChecksum {
		covered = nil
	}
	request, err := a.ticket.Request(covered, a.modifier&mutual != 0)
	if err != nil {
		return err
	}
	if account := a.config.Account(); account != "" {
		a.send(c, append([]byte{name}, account...)...)
	}
	a.sendStep(c, is, a.modifier, stepAuth, request)
	if a.phase = awaitingAccept; a.modifier&mutual != 0 {
		a.phase = awaitingProof
	}
	return nil
}

// choose returns the offered modifier that best matches the options. Hosts older than RFC
// 2941 offer no bits for encryption or forwarding, so they get none.
func (a *Client) choose(offered []byte) (byte, error) {
	var modifiers []byte
	for pair := range slices.Chunk(offered, 2) {
		if pair[0] == typeKerberos {
			modifiers = append(modifiers, pair[1])
		}
	}
	options, wanted := a.config.Options, byte(mutual)
	if options.OneWay {
		wanted = 0
	}
	if options.Forward || options.Forwardable {
		wanted |= forwarding
	}
	if a.config.Encrypt.Required(encrypt.Input) && a.config.Encrypt.Required(encrypt.Output) {
		wanted |= encrypting
	}
	choices := []byte{wanted, wanted &^ forwarding, wanted &^ encrypting, wanted & mutual}
	if options.NoChecksum { // MIT's telnetd demands a checksum with that bit, and encrypts without it too.
		choices = slices.Concat(choices[2:], choices[:2])
	}
	for _, modifier := range choices {
		if slices.Contains(modifiers, modifier) {
			return modifier, nil
		}
	}
	switch {
	case len(modifiers) == 0:
		return 0, errors.New("the host does not offer Kerberos V5; Kerberos 4, SPX and other types are not supported")
	case options.OneWay:
		return 0, errors.New("the host offers only mutual authentication; drop auth.one_way")
	case slices.Contains(modifiers, mutual|encrypting):
		return 0, errors.New("the host requires encryption; give encrypt, or -x")
	}
	return 0, errors.New("the host will not prove who it is; auth.one_way allows that")
}

func (a *Client) receiveStep(c *engine.Conn, step byte, data []byte) error {
	switch {
	case step == stepReject && (a.phase == awaitingProof || a.phase == awaitingAccept):
		a.decline(c, a.explain(reason(data)))
	case step == stepResponse && a.phase == awaitingProof:
		if err := a.ticket.Verify(data); err != nil {
			return fault.Errorf(fault.Trust, "the host is not %s: %w", a.ticket.Host(), err)
		}
		a.phase = awaitingAccept
		a.config.Encrypt.SetSecret(c, a.ticket.Secret())
	case step == stepAccept && a.phase == awaitingProof:
		return fault.Errorf(fault.Trust, "the host did not prove that it is %s", a.ticket.Host())
	case step == stepAccept && a.phase == awaitingAccept:
		return a.accepted(c)
	case step == stepForwardAccept && a.phase == awaitingForwardAccept:
		a.phase, a.status.Forwarded = finished, true
		a.config.Noticef("[ Kerberos V5 accepted forwarded credentials ]")
	case step == stepForwardReject && a.phase == awaitingForwardAccept:
		a.fail(fmt.Errorf("the host refused the forwarded credentials: %s", reason(data)))
	default:
		return malformed("it comes out of turn")
	}
	return nil
}

func (a *Client) accepted(c *engine.Conn) error {
	a.status = Status{Principal: a.ticket.Principal(), Host: a.ticket.Host(), Mutual: a.modifier&mutual != 0}
	a.config.Noticef("[ Kerberos V5 accepts you as %s ]", a.status.Principal)
	if a.phase = finished; !a.ticket.Forwards() {
		return nil
	}
	credentials, err := a.ticket.Forward()
	if err == nil {
		a.phase = awaitingForwardAccept
		a.sendStep(c, is, a.modifier, stepForward, credentials)
	}
	return err
}

func reason(text []byte) string { return printable.Line(string(text[:min(len(text), maxReason)])) }

// explain adds hints for known bugs in other daemons.
func (a *Client) explain(reason string) error {
	switch {
	case strings.Contains(reason, "checksum verification failed"):
		reason += "; MIT's and inetutils telnetd can verify no checksum, so give auth.no_checksum"
	case strings.Contains(reason, "ASN.1 encoding ended unexpectedly"):
		reason += "; the ticket is too long for it, so give its principal +no_auth_data_required"
	}
	return fmt.Errorf("the host refused %s: %s", a.ticket.Principal(), reason)
}
