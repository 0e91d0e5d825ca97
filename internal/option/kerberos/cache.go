package kerberos

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/jcmturner/gofork/encoding/asn1"
	"golang.org/x/crypto/cryptobyte"
)

const (
	cacheFormat    = 0x0504 // what MIT and Heimdal write
	clockOffsetTag = 1
)

// ErrNoTickets means that the user has not run kinit.
var ErrNoTickets = errors.New("there are no Kerberos tickets")

// credential is a ticket with what is needed to use it.
type credential struct {
	ticketInfo
	ticket []byte
}

func (c credential) client() principal { return principal{c.Client, c.ClientRealm} }

func (c credential) service() principal { return principal{c.Service, c.ServiceRealm} }

// cache is a ticket cache, as kinit writes it.
type cache struct {
	owner       principal
	credentials []credential
	clockOffset time.Duration // of the KDC, as kinit measured it
}

func loadCache(name string, config config) (*cache, error) {
	name = cmp.Or(name, os.Getenv("KRB5CCNAME"), config.option("default_ccache_name"), "/tmp/krb5cc_%{uid}")
	path, ok := filePath(name)
	if !ok {
		return nil, fmt.Errorf("the ticket cache %s is not a file; set KRB5CCNAME=FILE:PATH and run kinit", name)
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w in %s; run kinit", ErrNoTickets, path)
	} else if err != nil {
		return nil, fmt.Errorf("ticket cache: %w", err)
	}
	c, ok := parseCache(data)
	if !ok {
		return nil, fmt.Errorf("%s is damaged, or is not a ticket cache; run kinit", path)
	}
	return c, nil
}

func (c *cache) now() time.Time { return time.Now().Add(c.clockOffset).UTC() }

// find returns the owner's ticket for service that lasts longest.
func (c *cache) find(service principal) (best credential, found bool) {
	for _, candidate := range c.credentials {
		if candidate.service().equal(service) && candidate.client().equal(c.owner) && candidate.End.After(best.End) {
			best, found = candidate, true
		}
	}
	return best, found
}

func parseCache(data []byte) (*cache, bool) {
	r := &cacheReader{rest: data}
	if r.number(2) != cacheFormat {
		return nil, false
	}
	c := &cache{}
	for header := (&cacheReader{rest: r.take(r.number(2))}); len(header.rest) > 0; {
		tag, field := header.number(2), header.take(header.number(2))
		if tag == clockOffsetTag && len(field) == 8 {
			c.clockOffset = time.Duration(int32(binary.BigEndian.Uint32(field))) * time.Second
		}
	}
	for c.owner = r.principal(); len(r.rest) > 0; {
		c.credentials = append(c.credentials, r.credential())
	}
	return c, !r.short
}

// cacheReader returns zeros after the data ends, and sets short.
type cacheReader struct {
	rest  []byte
	short bool
}

func (r *cacheReader) take(n uint32) (taken []byte) {
	if uint64(n) > uint64(len(r.rest)) {
		r.rest, r.short = nil, true
		return nil
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

func (r *cacheReader) number(size uint32) (n uint32) {
	for _, b := range r.take(size) {
		n = n<<8 | uint32(b)
	}
	return n
}

func (r *cacheReader) data() []byte { return r.take(r.number(4)) }

func (r *cacheReader) principal() (p principal) {
	p.name.NameType = int32(r.number(4))
	parts := r.number(4)
	for p.realm = string(r.data()); parts > 0 && !r.short; parts-- {
		p.name.NameString = append(p.name.NameString, string(r.data()))
	}
	return p
}

func (r *cacheReader) credential() (c credential) {
	client, service := r.principal(), r.principal()
	c.Client, c.ClientRealm, c.Service, c.ServiceRealm = client.name, client.realm, service.name, service.realm
	c.Key.KeyType, c.Key.KeyValue = int32(r.number(2)), r.data()
	for _, field := range []*time.Time{&c.AuthTime, &c.Start, &c.End, &c.RenewTill} {
		if seconds := r.number(4); seconds != 0 {
			*field = time.Unix(int64(seconds), 0).UTC()
		}
	}
	r.take(1) // whether it is a user-to-user ticket
	flags := r.take(4)
	c.Flags = asn1.BitString{Bytes: flags, BitLength: 8 * len(flags)}
	for range 2 { // addresses, then authorization data
		for count := r.number(4); count > 0 && !r.short; count-- {
			r.take(2)
			r.data()
		}
	}
	c.ticket = r.data()
	r.data() // a second ticket
	return c
}

func (c *cache) marshal() []byte {
	var b cryptobyte.Builder
	addData := func(data []byte) {
		b.AddUint32(uint32(len(data)))
		b.AddBytes(data)
	}
	addPrincipal := func(p principal) {
		b.AddUint32(uint32(p.name.NameType))
		b.AddUint32(uint32(len(p.name.NameString)))
		addData([]byte(p.realm))
		for _, part := range p.name.NameString {
			addData([]byte(part))
		}
	}
	b.AddUint16(cacheFormat)
	b.AddUint16(0) // the length of the header
	addPrincipal(c.owner)
	for _, credential := range c.credentials {
		addPrincipal(credential.client())
		addPrincipal(credential.service())
		b.AddUint16(uint16(credential.Key.KeyType))
		addData(credential.Key.KeyValue)
		for _, moment := range []time.Time{credential.AuthTime, credential.Start, credential.End, credential.RenewTill} {
			b.AddUint32(uint32(max(moment.Unix(), 0)))
		}
		var flags [4]byte
		copy(flags[:], credential.Flags.Bytes)
		b.AddUint8(0) // not user-to-user
		b.AddBytes(flags[:])
		b.AddUint64(0) // no addresses, and no authorization data
		addData(credential.ticket)
		addData(nil)
	}
	return b.BytesOrPanic() // Only length prefixes can fail, and it writes none.
}
