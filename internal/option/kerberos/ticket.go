package kerberos

import (
	"crypto/rand"
	"errors"
	"math/bits"
	"time"

	"github.com/jcmturner/gofork/encoding/asn1"
	"github.com/jcmturner/gokrb5/v8/iana/asnAppTag"
	"github.com/jcmturner/gokrb5/v8/iana/flags"
	"github.com/jcmturner/gokrb5/v8/iana/keyusage"
	"github.com/jcmturner/gokrb5/v8/iana/msgtype"
	"github.com/jcmturner/gokrb5/v8/types"
)

// Ticket is the client's side of one authentication to a host.
type Ticket struct {
	credential
	forwarded *credential
	now       func() time.Time
	sent      types.Authenticator
}

// Principal returns the user's name, such as alice@EXAMPLE.COM.
func (t *Ticket) Principal() string { return t.client().String() }

// Host returns the host's principal.
func (t *Ticket) Host() string { return t.service().String() }

// Request returns a KRB_AP_REQ. Unless covered is nil, it holds a checksum of that.
func (t *Ticket) Request(covered []byte, mutual bool) (request []byte, err error) {
	if t.sent, err = t.authenticator(t.now(), covered, keyusage.AP_REQ_AUTHENTICATOR_CHKSUM); err != nil {
		return nil, err
	}
	t.sent.SubKey = types.EncryptionKey{KeyType: t.Key.KeyType, KeyValue: make([]byte, len(t.Key.KeyValue))}
	_, _ = rand.Read(t.sent.SubKey.KeyValue) // It never fails.
	setOddParity(t.sent.SubKey.KeyValue)
	if mutual {
		return t.present(t.sent, keyusage.AP_REQ_AUTHENTICATOR, flags.APOptionMutualRequired)
	}
	return t.present(t.sent, keyusage.AP_REQ_AUTHENTICATOR)
}

// setOddParity makes key fit for DES. ENCRYPT's ciphers are keyed with it, and MIT's refuse any other.
func setOddParity(key []byte) {
	for i, b := range key {
		key[i] = b ^ byte(^bits.OnesCount8(b)&1)
	}
}

// Verify checks the KRB_AP_REP with which the host proves who it is.
func (t *Ticket) Verify(der []byte) error {
	reply, err := decode[apReply](der, asnAppTag.APREP)
	if err != nil {
		return err
	}
	body, err := unseal[apReplyBody](reply.Sealed, asnAppTag.EncAPRepPart, t.Key, keyusage.AP_REP_ENCPART)
	if err == nil && (!body.Time.Equal(t.sent.CTime) || body.Microseconds != t.sent.Cusec) {
		return errors.New("its proof answers another request")
	}
	return err
}

// Secret returns the key that Request shared with the host.
func (t *Ticket) Secret() []byte { return t.sent.SubKey.KeyValue }

// Forwards reports whether there are credentials to forward.
func (t *Ticket) Forwards() bool { return t.forwarded != nil }

// Forward returns those credentials as a KRB_CRED that only the host can read.
func (t *Ticket) Forward() ([]byte, error) {
	body := forwardingBody{Tickets: []ticketInfo{t.forwarded.ticketInfo}}
	body.Time, body.Microseconds = splitTime(t.now())
	sealed, err := seal(body, asnAppTag.EncKrbCredPart, t.Key, keyusage.KRB_CRED_ENCPART)
	if err != nil {
		return nil, err
	}
	tickets, err := asn1.Marshal(asn1.RawValue{Tag: asn1.TagSequence, IsCompound: true, Bytes: t.forwarded.ticket})
	if err != nil {
		return nil, err
	}
	return encode(forwarding{version, msgtype.KRB_CRED, tagged(2, tickets), sealed}, asnAppTag.KRBCred)
}

func splitTime(t time.Time) (seconds time.Time, microseconds int) {
	return t.Truncate(time.Second), t.Nanosecond() / int(time.Microsecond)
}

func (c credential) authenticator(now time.Time, covered []byte, usage uint32) (types.Authenticator, error) {
	a := types.Authenticator{AVNO: version, CRealm: c.ClientRealm, CName: c.Client}
	a.CTime, a.Cusec = splitTime(now)
	cipher, err := cipherOf(c.Key)
	if err == nil && covered != nil {
		a.Cksum.CksumType = cipher.GetHashID()
		a.Cksum.Checksum, err = cipher.GetChecksumHash(c.Key.KeyValue, covered, usage)
	}
	return a, err
}

func (c credential) present(authenticator types.Authenticator, usage uint32, options ...int) ([]byte, error) {
	sealed, err := seal(authenticator, asnAppTag.Authenticator, c.Key, usage)
	if err != nil {
		return nil, err
	}
	return encode(apRequest{version, msgtype.KRB_AP_REQ, flagSet(options...), tagged(3, c.ticket), sealed}, asnAppTag.APREQ)
}
