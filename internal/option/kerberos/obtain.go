package kerberos

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/jcmturner/gofork/encoding/asn1"
	"github.com/jcmturner/gokrb5/v8/iana/asnAppTag"
	"github.com/jcmturner/gokrb5/v8/iana/errorcode"
	"github.com/jcmturner/gokrb5/v8/iana/etypeID"
	"github.com/jcmturner/gokrb5/v8/iana/flags"
	"github.com/jcmturner/gokrb5/v8/iana/keyusage"
	"github.com/jcmturner/gokrb5/v8/iana/msgtype"
	"github.com/jcmturner/gokrb5/v8/iana/patype"
	"github.com/jcmturner/gokrb5/v8/types"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

const maxReferrals = 8

var errUnknownService = errors.New("the KDC does not know")

// user is whoever owns the ticket cache.
type user struct {
	*cache
	config config
}

// Obtain gets a ticket for host, from the user's cache or with the help of the
// KDC. It does not write to the cache.
func Obtain(ctx context.Context, host string, options endpoint.Auth) (*Ticket, error) {
	config, err := loadConfig()
	if err != nil {
		return nil, err
	}
	cache, err := loadCache(options.Cache, config)
	if err != nil {
		return nil, err
	}
	u, t := user{cache, config}, &Ticket{now: cache.now}
	t.credential, err = u.ticketFor(ctx, u.serviceOf(host, options))
	if errors.Is(err, errUnknownService) && options.Service == "" {
		if name := config.canonicalName(ctx, host); name != "" {
			t.credential, err = u.ticketFor(ctx, u.serviceOf(name, options))
		}
	}
	if err == nil && (options.Forward || options.Forwardable) {
		t.forwarded, err = u.forwardedTicket(ctx, options.Forwardable)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (u user) serviceOf(host string, options endpoint.Auth) principal {
	host = strings.ToLower(strings.TrimSuffix(host, "."))
	service := parsePrincipal(cmp.Or(options.Service, "host/"+host))
	service.realm = cmp.Or(service.realm, options.Realm, u.config.realmOf(host), u.owner.realm)
	return service
}

// canonicalName returns host's canonical DNS name, if krb5.conf allows the lookup.
func (c config) canonicalName(ctx context.Context, host string) (name string) {
	switch {
	case !c.allows("dns_canonicalize_hostname"):
	case net.ParseIP(host) == nil:
		name, _ = net.DefaultResolver.LookupCNAME(ctx, host) // On failure, the first error is reported.
	case c.allows("rdns"):
		if names, _ := net.DefaultResolver.LookupAddr(ctx, host); len(names) > 0 {
			name = names[0]
		}
	}
	return name
}

func (u user) initialTicket() (credential, error) {
	initial, found := u.find(ticketGranter(u.owner.realm, u.owner.realm))
	switch {
	case !found:
		return initial, fmt.Errorf("%w for %s; run kinit", ErrNoTickets, u.owner)
	case !initial.End.After(u.now()):
		return initial, fmt.Errorf("the Kerberos ticket of %s expired at %s; run kinit", u.owner, initial.End.Format(time.RFC3339))
	}
	return initial, nil
}

// ticketFor gets a ticket for service, following the KDCs' referrals between realms.
func (u user) ticketFor(ctx context.Context, service principal) (credential, error) {
	if cached, found := u.find(service); found && cached.End.After(u.now()) {
		return cached, nil
	}
	held, err := u.initialTicket()
	for referrals := 0; err == nil; referrals++ {
		realm, isGranter := held.service().grantsIn()
		switch {
		case !isGranter && held.Service.Equal(service.name):
			return held, nil
		case !isGranter || referrals > maxReferrals:
			err = fmt.Errorf("the KDCs lead to %s, and not to %s", held.service(), service)
		case realm != service.realm:
			held, err = u.request(ctx, held, ticketGranter(service.realm, realm))
		default:
			if held, err = u.request(ctx, held, service, flags.Canonicalize); err == nil {
				if elsewhere, referred := held.service().grantsIn(); referred {
					service.realm = elsewhere
				}
			}
		}
	}
	return credential{}, err
}

func (u user) forwardedTicket(ctx context.Context, forwardable bool) (*credential, error) {
	initial, err := u.initialTicket()
	if err != nil {
		return nil, err
	}
	if initial.Flags.At(flags.Forwardable) == 0 {
		return nil, fmt.Errorf("the Kerberos ticket of %s cannot be forwarded; run kinit -f", u.owner)
	}
	options := []int{flags.Forwarded}
	if forwardable {
		options = append(options, flags.Forwardable)
	}
	forwarded, err := u.request(ctx, initial, initial.service(), options...)
	return &forwarded, err
}

// request uses a ticket-granting ticket to get a ticket for service.
func (u user) request(ctx context.Context, granting credential, service principal, options ...int) (credential, error) {
	var random [4]byte
	_, _ = rand.Read(random[:]) // It never fails.
	nonce := int(binary.BigEndian.Uint32(random[:]) >> 1)
	request, err := u.encodeRequest(granting, kdcRequestBody{
		Options: flagSet(options...), Realm: service.realm, Service: service.name, Till: granting.End, Nonce: nonce,
		Ciphers: []int32{
			etypeID.AES256_CTS_HMAC_SHA1_96, etypeID.AES128_CTS_HMAC_SHA1_96, etypeID.AES256_CTS_HMAC_SHA384_192,
			etypeID.AES128_CTS_HMAC_SHA256_128, etypeID.DES3_CBC_SHA1_KD, etypeID.RC4_HMAC,
		},
	})
	if err != nil {
		return credential{}, err
	}
	reply, err := u.config.askKDC(ctx, service.realm, request)
	if err != nil {
		return credential{}, err
	}
	if refusal, err := decode[kdcError](reply, asnAppTag.KRBError); err == nil {
		return credential{}, u.explain(refusal, service)
	}
	granted, err := decodeGrant(reply, granting, nonce)
	if err != nil {
		return credential{}, fmt.Errorf("the answer of the KDC of %s: %w", service.realm, err)
	}
	return granted, nil
}

func (u user) encodeRequest(granting credential, body kdcRequestBody) ([]byte, error) {
	der, err := asn1.Marshal(body)
	if err != nil {
		return nil, err
	}
	authenticator, err := granting.authenticator(u.now(), der, keyusage.TGS_REQ_PA_TGS_REQ_AP_REQ_AUTHENTICATOR_CHKSUM)
	if err != nil {
		return nil, err
	}
	proof, err := granting.present(authenticator, keyusage.TGS_REQ_PA_TGS_REQ_AP_REQ_AUTHENTICATOR)
	if err != nil {
		return nil, err
	}
	return encode(kdcRequest{
		Version: version, Type: msgtype.KRB_TGS_REQ, Body: tagged(4, der),
		Proof: []types.PAData{{PADataType: patype.PA_TGS_REQ, PADataValue: proof}},
	}, asnAppTag.TGSREQ)
}

func decodeGrant(der []byte, granting credential, nonce int) (credential, error) {
	reply, err := decode[kdcReply](der, asnAppTag.TGSREP)
	if err != nil {
		return credential{}, err
	}
	body, err := unseal[kdcReplyBody](reply.Sealed, asnAppTag.EncTGSRepPart, granting.Key, keyusage.TGS_REP_ENCPART_SESSION_KEY)
	if err != nil {
		return credential{}, err
	}
	if body.Nonce != nonce {
		return credential{}, errors.New("it answers another request")
	}
	return credential{ticket: reply.Ticket.Bytes, ticketInfo: ticketInfo{
		Key: body.Key, Flags: body.Flags, Client: granting.Client, ClientRealm: granting.ClientRealm,
		Service: body.Service, ServiceRealm: body.Realm,
		AuthTime: body.AuthTime, Start: body.Start, End: body.End, RenewTill: body.RenewTill,
	}}, nil
}

func (u user) explain(refusal kdcError, service principal) error {
	switch refusal.Code {
	case errorcode.KDC_ERR_S_PRINCIPAL_UNKNOWN:
		return fmt.Errorf("%w %s; use the host's full name, or give auth.service or auth.realm", errUnknownService, service)
	case errorcode.KRB_AP_ERR_SKEW, errorcode.KRB_AP_ERR_TKT_NYV:
		return skewError("the KDC's", refusal.Time.Sub(u.now()))
	case errorcode.KRB_AP_ERR_TKT_EXPIRED:
		return fmt.Errorf("the Kerberos ticket of %s has expired; run kinit", u.owner)
	}
	return fmt.Errorf("the KDC refused a ticket for %s: %s", service, errorcode.Lookup(refusal.Code))
}

func skewError(whose string, difference time.Duration) error {
	return fmt.Errorf("clock skew: the client's clock and %s differ by %s; set both by NTP", whose, difference.Abs().Round(time.Second))
}
