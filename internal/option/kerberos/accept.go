package kerberos

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"time"

	"github.com/jcmturner/gokrb5/v8/iana/asnAppTag"
	"github.com/jcmturner/gokrb5/v8/iana/flags"
	"github.com/jcmturner/gokrb5/v8/iana/keyusage"
	"github.com/jcmturner/gokrb5/v8/keytab"
	"github.com/jcmturner/gokrb5/v8/types"
)

// minSecret is the length of the shortest key of any cipher that is supported.
const minSecret = 16

// Acceptor checks the tickets that are shown to a host.
type Acceptor struct {
	config  config
	keytab  string
	service string
	replays replayCache
}

// NewAcceptor checks that keytab, or else the system's, has a key for service.
// If service is empty, any host/NAME in the keytab will do.
func NewAcceptor(keytab, service string) (*Acceptor, error) {
	config, err := loadConfig()
	if err != nil {
		return nil, err
	}
	name := cmp.Or(keytab, os.Getenv("KRB5_KTNAME"), config.option("default_keytab_name"), "/etc/krb5.keytab")
	path, ok := filePath(name)
	if !ok {
		return nil, fmt.Errorf("the keytab %s is not a file", name)
	}
	a := &Acceptor{config: config, keytab: path, service: service, replays: defaultReplayCache()}
	keys, err := a.loadKeys()
	if err != nil {
		return nil, err
	}
	for _, entry := range keys.Entries {
		if a.serves(principal{types.PrincipalName{NameString: entry.Principal.Components}, entry.Principal.Realm}) {
			return a, nil
		}
	}
	return nil, fmt.Errorf("the keytab %s has no key for %s; add one with kadmin's ktadd", path, a.name())
}

func (a *Acceptor) name() string { return cmp.Or(a.service, "host/NAME") }

func (a *Acceptor) serves(service principal) bool {
	if a.service == "" {
		return len(service.name.NameString) == 2 && service.name.NameString[0] == "host"
	}
	own := parsePrincipal(a.service)
	own.realm = cmp.Or(own.realm, service.realm)
	return own.equal(service)
}

// loadKeys reads the keytab each time, so that new keys need no restart.
func (a *Acceptor) loadKeys() (keys *keytab.Keytab, err error) {
	data, err := os.ReadFile(a.keytab)
	if err != nil {
		return nil, fmt.Errorf("keytab: %w", err)
	}
	defer malformedOnPanic(&err)
	if keys = keytab.New(); keys.Unmarshal(data) != nil { // Its error may quote the keys.
		return nil, fmt.Errorf("%s is damaged, or is not a keytab", a.keytab)
	}
	return keys, nil
}

// Accept checks a KRB_AP_REQ that came from address. A checksum in it must be
// that of covered. It may be missing, since only the ticket's owner can leave it out.
// No request is accepted twice.
func (a *Acceptor) Accept(der, covered []byte, address net.IP) (*Peer, error) {
	request, err := decode[apRequest](der, asnAppTag.APREQ)
	if err != nil {
		return nil, err
	}
	p := &Peer{config: a.config}
	if p.ticket, err = a.open(request.Ticket.Bytes); err != nil {
		return nil, err
	}
	p.authenticator, err = unseal[types.Authenticator](request.Authenticator, asnAppTag.Authenticator, p.ticket.Key, keyusage.AP_REQ_AUTHENTICATOR)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(p.checkTimes(time.Now(), a.config.skew()), p.checkOrigin(address), p.checkAuthenticator(covered)); err != nil {
		return nil, err
	}
	if err := a.replays.record(request.Authenticator.Cipher, p.authenticator.CTime, a.config.skew()); err != nil {
		return nil, err
	}
	return p, nil
}

func (a *Acceptor) open(der []byte) (body ticketBody, err error) {
	t, err := decode[ticket](der, asnAppTag.Ticket)
	if err != nil {
		return body, err
	}
	service := principal{t.Service, t.Realm}
	if !a.serves(service) {
		return body, fmt.Errorf("the ticket is for %.128s, but this host is %s; give that as auth.service", service, a.name())
	}
	if isSingleDES(t.Sealed.EType) {
		return body, errSingleDES
	}
	keys, err := a.loadKeys()
	if err != nil {
		return body, err
	}
	const hint = "run kinit again, or have the host's keytab renewed with kadmin's ktadd"
	key, _, err := keys.GetEncryptionKey(t.Service, t.Realm, t.Sealed.KVNO, t.Sealed.EType)
	if err != nil {
		return body, fmt.Errorf("the host's keytab has no key of version %d for %.128s; %s", t.Sealed.KVNO, service, hint)
	}
	body, err = unseal[ticketBody](t.Sealed, asnAppTag.EncTicketPart, key, keyusage.KDC_REP_TICKET)
	if errors.Is(err, errWrongKey) {
		return body, fmt.Errorf("the key for %s in the host's keytab is not the KDC's; %s", service, hint)
	}
	return body, err
}

func (p *Peer) checkTimes(now time.Time, skew time.Duration) error {
	switch difference := now.Sub(p.authenticator.CTime); {
	case difference.Abs() > skew:
		return skewError("the host's", difference)
	case now.Sub(p.ticket.End) > skew:
		return fmt.Errorf("the ticket expired at %s; run kinit", p.ticket.End.Format(time.RFC3339))
	case p.ticket.Start.Sub(now) > skew || p.ticket.Flags.At(flags.Invalid) == 1:
		return errors.New("the ticket is not yet valid; check the clocks, and run kinit")
	}
	return nil
}

func (p *Peer) checkOrigin(address net.IP) error {
	matches := func(allowed types.HostAddress) bool { return address.Equal(allowed.Address) }
	switch {
	case len(p.ticket.Addresses) > 0 && !slices.ContainsFunc(p.ticket.Addresses, matches):
		return fmt.Errorf("the ticket is not valid from %s; run kinit -A", address)
	case len(p.ticket.Transited.Realms) > 0 && p.ticket.Flags.At(flags.TransitedPolicyChecked) == 0:
		return errors.New("the ticket came through realms that the KDC does not vouch for")
	}
	return nil
}

func (p *Peer) checkAuthenticator(covered []byte) error {
	key, sum := p.ticket.Key, p.authenticator.Cksum
	cipher, err := cipherOf(key)
	switch {
	case err != nil:
		return err
	case !p.principal().equal(principal{p.authenticator.CName, p.authenticator.CRealm}):
		return errors.New("the ticket belongs to somebody else")
	case isSingleDES(p.authenticator.SubKey.KeyType):
		return errSingleDES
	case len(p.Secret()) < minSecret:
		return errors.New("the client's key is too short")
	case sum.CksumType == 0 && len(sum.Checksum) == 0:
		return nil // Only the ticket's owner could have left it out.
	case sum.CksumType != cipher.GetHashID() || !cipher.VerifyChecksum(key.KeyValue, covered, sum.Checksum, keyusage.AP_REQ_AUTHENTICATOR_CHKSUM):
		return errors.New("the checksum is wrong: the request was altered, or made for another purpose")
	}
	return nil
}
