package kerberos

import (
	"time"

	"github.com/jcmturner/gofork/encoding/asn1"
	"github.com/jcmturner/gokrb5/v8/types"
)

// The messages of RFC 4120, section 5, each as far as its last field that we use.

type ticket struct {
	Version int                 `asn1:"explicit,tag:0"`
	Realm   string              `asn1:"generalstring,explicit,tag:1"`
	Service types.PrincipalName `asn1:"explicit,tag:2"`
	Sealed  types.EncryptedData `asn1:"explicit,tag:3"`
}

type ticketBody struct {
	Flags     asn1.BitString      `asn1:"explicit,tag:0"`
	Key       types.EncryptionKey `asn1:"explicit,tag:1"`
	Realm     string              `asn1:"generalstring,explicit,tag:2"`
	Client    types.PrincipalName `asn1:"explicit,tag:3"`
	Transited transited           `asn1:"explicit,tag:4"`
	AuthTime  time.Time           `asn1:"generalized,explicit,tag:5"`
	Start     time.Time           `asn1:"generalized,explicit,optional,tag:6"`
	End       time.Time           `asn1:"generalized,explicit,tag:7"`
	RenewTill time.Time           `asn1:"generalized,explicit,optional,tag:8"`
	Addresses []types.HostAddress `asn1:"explicit,optional,tag:9"`
}

type transited struct {
	Type   int32  `asn1:"explicit,tag:0"`
	Realms []byte `asn1:"explicit,tag:1"`
}

type apRequest struct {
	Version       int                 `asn1:"explicit,tag:0"`
	Type          int                 `asn1:"explicit,tag:1"`
	Options       asn1.BitString      `asn1:"explicit,tag:2"`
	Ticket        asn1.RawValue       `asn1:"explicit,tag:3"`
	Authenticator types.EncryptedData `asn1:"explicit,tag:4"`
}

type apReply struct {
	Version int                 `asn1:"explicit,tag:0"`
	Type    int                 `asn1:"explicit,tag:1"`
	Sealed  types.EncryptedData `asn1:"explicit,tag:2"`
}

type apReplyBody struct {
	Time         time.Time           `asn1:"generalized,explicit,tag:0"`
	Microseconds int                 `asn1:"explicit,tag:1"`
	Subkey       types.EncryptionKey `asn1:"explicit,optional,tag:2"`
}

type kdcRequest struct {
	Version int            `asn1:"explicit,tag:1"`
	Type    int            `asn1:"explicit,tag:2"`
	Proof   []types.PAData `asn1:"explicit,tag:3"`
	Body    asn1.RawValue  `asn1:"explicit,tag:4"`
}

type kdcRequestBody struct {
	Options asn1.BitString      `asn1:"explicit,tag:0"`
	Realm   string              `asn1:"generalstring,explicit,tag:2"`
	Service types.PrincipalName `asn1:"explicit,tag:3"`
	Till    time.Time           `asn1:"generalized,explicit,tag:5"`
	Nonce   int                 `asn1:"explicit,tag:7"`
	Ciphers []int32             `asn1:"explicit,tag:8"`
}

type kdcReply struct {
	Version int                 `asn1:"explicit,tag:0"`
	Type    int                 `asn1:"explicit,tag:1"`
	Extras  []types.PAData      `asn1:"explicit,optional,tag:2"`
	Realm   string              `asn1:"generalstring,explicit,tag:3"`
	Client  types.PrincipalName `asn1:"explicit,tag:4"`
	Ticket  asn1.RawValue       `asn1:"explicit,tag:5"`
	Sealed  types.EncryptedData `asn1:"explicit,tag:6"`
}

type kdcReplyBody struct {
	Key          types.EncryptionKey `asn1:"explicit,tag:0"`
	LastRequests asn1.RawValue       `asn1:"explicit,tag:1"`
	Nonce        int                 `asn1:"explicit,tag:2"`
	KeyExpiry    time.Time           `asn1:"generalized,explicit,optional,tag:3"`
	Flags        asn1.BitString      `asn1:"explicit,tag:4"`
	AuthTime     time.Time           `asn1:"generalized,explicit,tag:5"`
	Start        time.Time           `asn1:"generalized,explicit,optional,tag:6"`
	End          time.Time           `asn1:"generalized,explicit,tag:7"`
	RenewTill    time.Time           `asn1:"generalized,explicit,optional,tag:8"`
	Realm        string              `asn1:"generalstring,explicit,tag:9"`
	Service      types.PrincipalName `asn1:"explicit,tag:10"`
}

type kdcError struct {
	Version            int       `asn1:"explicit,tag:0"`
	Type               int       `asn1:"explicit,tag:1"`
	ClientTime         time.Time `asn1:"generalized,explicit,optional,tag:2"`
	ClientMicroseconds int       `asn1:"explicit,optional,tag:3"`
	Time               time.Time `asn1:"generalized,explicit,tag:4"`
	Microseconds       int       `asn1:"explicit,tag:5"`
	Code               int32     `asn1:"explicit,tag:6"`
}

type forwarding struct {
	Version int                 `asn1:"explicit,tag:0"`
	Type    int                 `asn1:"explicit,tag:1"`
	Tickets asn1.RawValue       `asn1:"explicit,tag:2"`
	Sealed  types.EncryptedData `asn1:"explicit,tag:3"`
}

type forwardingBody struct {
	Tickets      []ticketInfo `asn1:"explicit,tag:0"`
	Nonce        int          `asn1:"explicit,optional,tag:1"`
	Time         time.Time    `asn1:"generalized,explicit,optional,tag:2"`
	Microseconds int          `asn1:"explicit,optional,tag:3"`
}

// ticketInfo is what the holder of a ticket knows about it.
type ticketInfo struct {
	Key          types.EncryptionKey `asn1:"explicit,tag:0"`
	ClientRealm  string              `asn1:"generalstring,explicit,optional,tag:1"`
	Client       types.PrincipalName `asn1:"explicit,optional,tag:2"`
	Flags        asn1.BitString      `asn1:"explicit,optional,tag:3"`
	AuthTime     time.Time           `asn1:"generalized,explicit,optional,tag:4"`
	Start        time.Time           `asn1:"generalized,explicit,optional,tag:5"`
	End          time.Time           `asn1:"generalized,explicit,optional,tag:6"`
	RenewTill    time.Time           `asn1:"generalized,explicit,optional,tag:7"`
	ServiceRealm string              `asn1:"generalstring,explicit,optional,tag:8"`
	Service      types.PrincipalName `asn1:"explicit,optional,tag:9"`
}
