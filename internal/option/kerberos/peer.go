package kerberos

import (
	"errors"
	"fmt"
	"os"

	"github.com/jcmturner/gofork/encoding/asn1"
	"github.com/jcmturner/gokrb5/v8/iana/asnAppTag"
	"github.com/jcmturner/gokrb5/v8/iana/keyusage"
	"github.com/jcmturner/gokrb5/v8/iana/msgtype"
	"github.com/jcmturner/gokrb5/v8/types"

	"github.com/teltool/teltool/internal/files"
)

// Peer is an authenticated client. Authorize decides whether it may use an account.
type Peer struct {
	config        config
	ticket        ticketBody
	authenticator types.Authenticator
}

func (p *Peer) principal() principal { return principal{p.ticket.Client, p.ticket.Realm} }

// Principal returns the client's name, such as alice@EXAMPLE.COM.
func (p *Peer) Principal() string { return p.principal().String() }

// Secret returns the key that the client chose for this connection, or else the ticket's.
func (p *Peer) Secret() []byte {
	if subkey := p.authenticator.SubKey.KeyValue; len(subkey) > 0 {
		return subkey
	}
	return p.ticket.Key.KeyValue
}

// Reply returns the KRB_AP_REP with which the host proves who it is.
func (p *Peer) Reply() ([]byte, error) {
	body := apReplyBody{p.authenticator.CTime, p.authenticator.Cusec, p.authenticator.SubKey}
	sealed, err := seal(body, asnAppTag.EncAPRepPart, p.ticket.Key, keyusage.AP_REP_ENCPART)
	if err != nil {
		return nil, err
	}
	return encode(apReply{version, msgtype.KRB_AP_REP, sealed}, asnAppTag.APREP)
}

// Store writes the credentials of a KRB_CRED to a new ticket cache that only
// account can read, and returns its path. The caller removes the file.
func (p *Peer) Store(der []byte, account Account) (path string, err error) {
	forwarded, err := p.openForwarded(der)
	if err != nil {
		return "", err
	}
	file, err := files.CreateTemp("", fmt.Sprintf("krb5cc_%d_*", account.uid))
	if err != nil {
		return "", err
	}
	_, err = file.Write(forwarded.marshal())
	if err == nil && os.Geteuid() == 0 { // An unprivileged host can only run programs as itself.
		err = file.Chown(account.uid, account.gid)
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), nil
}

func (p *Peer) openForwarded(der []byte) (_ *cache, err error) {
	defer malformedOnPanic(&err)
	message, err := decode[forwarding](der, asnAppTag.KRBCred)
	if err != nil {
		return nil, err
	}
	body, err := unseal[forwardingBody](message.Sealed, asnAppTag.EncKrbCredPart, p.ticket.Key, keyusage.KRB_CRED_ENCPART)
	if subkey := p.authenticator.SubKey; err != nil && len(subkey.KeyValue) > 0 { // as MIT's library seals it
		body, err = unseal[forwardingBody](message.Sealed, asnAppTag.EncKrbCredPart, subkey, keyusage.KRB_CRED_ENCPART)
	}
	if err != nil {
		return nil, err
	}
	var list asn1.RawValue
	if _, err := asn1.Unmarshal(message.Tickets.Bytes, &list); err != nil || len(body.Tickets) == 0 {
		return nil, errMalformed
	}
	forwarded := &cache{owner: p.principal()}
	for _, info := range body.Tickets {
		var ticket asn1.RawValue
		if list.Bytes, err = asn1.Unmarshal(list.Bytes, &ticket); err != nil {
			return nil, errMalformed
		}
		c := credential{info, ticket.FullBytes}
		if !c.client().equal(forwarded.owner) {
			return nil, errors.New("the credentials belong to somebody else")
		}
		forwarded.credentials = append(forwarded.credentials, c)
	}
	return forwarded, nil
}
