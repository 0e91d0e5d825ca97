package kerberos

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"github.com/jcmturner/gokrb5/v8/iana/asnAppTag"
	"github.com/jcmturner/gokrb5/v8/iana/etypeID"
	"github.com/jcmturner/gokrb5/v8/iana/keyusage"
	"github.com/jcmturner/gokrb5/v8/keytab"
	"github.com/jcmturner/gokrb5/v8/types"

	"github.com/teltool/teltool/internal/peertest"
)

const sampleConfig = `# as distributions ship it
[libdefaults]
	clockskew = 120
	dns_canonicalize_hostname = fallback
	rdns = false
[realms]
	A.TEST = {
		kdc = 127.0.0.1
		auth_to_local_names = {
			kdc = nobody
		}
		kdc = tcp/[::1]:750
	}
[domain_realm]
	.a.test = A.TEST
	b.test = B.TEST
`

func TestConfig(t *testing.T) {
	main, folder := filepath.Join(t.TempDir(), "krb5.conf"), t.TempDir()
	peertest.Check(t, os.WriteFile(main, []byte("includedir "+folder+"\n[libdefaults]\nclockskew = 1\n"), 0o600))
	peertest.Check(t, os.WriteFile(filepath.Join(folder, "site.conf"), []byte(sampleConfig), 0o600))
	peertest.Check(t, os.WriteFile(filepath.Join(folder, "site.bak"), []byte("[x]\nnonsense"), 0o600))
	t.Setenv("KRB5_CONFIG", main)
	c, err := loadConfig()
	peertest.Check(t, err)
	got := []any{c.skew(), c.allows("rdns"), c.kdcs(t.Context(), "A.TEST"), c.realmOf("sw.x.a.test"), c.realmOf("sw.b.test"), c.realmOf("a.test")}
	if want := []any{2 * time.Minute, false, []string{"127.0.0.1:88", "[::1]:750"}, "A.TEST", "B.TEST", ""}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	peertest.Check(t, os.WriteFile(main, []byte("include "+main), 0o600))
	if _, err := loadConfig(); err == nil {
		t.Error("a file may include itself")
	}
}

func FuzzConfig(f *testing.F) {
	f.Add(sampleConfig, "sw.a.test")
	f.Fuzz(func(t *testing.T, text, host string) {
		c := config{}
		if c.parse("krb5.conf", text, func(string) error { return nil }) == nil && len(c) == 0 && c.realmOf(host) != "" {
			t.Error("an empty configuration names a realm")
		}
	})
}

// sample returns a ticket made without a KDC, and the keytab that opens it.
func sample(f *testing.F) (*Ticket, []byte) {
	keys, service, client := keytab.New(), parsePrincipal("host/a@A.TEST"), parsePrincipal("alice@A.TEST")
	peertest.Check(f, keys.AddEntry("host/a", service.realm, "password", time.Now(), 1, etypeID.AES128_CTS_HMAC_SHA1_96))
	key, end := keys.Entries[0].Key, time.Now().Add(time.Hour).UTC().Truncate(time.Second)
	body := ticketBody{Flags: flagSet(), Key: key, Realm: client.realm, Client: client.name, AuthTime: end, End: end}
	sealed, err := seal(body, asnAppTag.EncTicketPart, key, keyusage.KDC_REP_TICKET)
	peertest.Check(f, err)
	t := &Ticket{now: func() time.Time { return time.Now().UTC() }}
	t.ticketInfo = ticketInfo{Key: key, Flags: flagSet(), Client: client.name, ClientRealm: client.realm, End: end}
	t.ticket, err = encode(ticket{version, service.realm, service.name, sealed}, asnAppTag.Ticket)
	peertest.Check(f, err)
	t.forwarded = &t.credential
	file, err := keys.Marshal()
	peertest.Check(f, err)
	return t, file
}

func FuzzCache(f *testing.F) {
	t, _ := sample(f)
	f.Add((&cache{owner: t.client(), credentials: []credential{t.credential}}).marshal())
	f.Fuzz(func(t *testing.T, data []byte) {
		if first, ok := parseCache(data); ok {
			first.clockOffset = 0
			if second, ok := parseCache(first.marshal()); !ok || !reflect.DeepEqual(first, second) {
				t.Errorf("%+v came back as %+v", first, second)
			}
		}
	})
}

// FuzzMessages gives each message to every function that reads one from a peer.
func FuzzMessages(f *testing.F) {
	ticket, keys := sample(f)
	dir := f.TempDir()
	acceptor := &Acceptor{keytab: filepath.Join(dir, "keytab"), replays: replayCache(filepath.Join(dir, "replays"))}
	peertest.Check(f, os.WriteFile(acceptor.keytab, keys, 0o600))
	request, err := ticket.Request(nil, true)
	peertest.Check(f, err)
	peer, err := acceptor.Accept(request, nil, nil)
	peertest.Check(f, err)
	proof, err := peer.Reply()
	peertest.Check(f, err)
	credentials, err := ticket.Forward()
	peertest.Check(f, err)
	short, err := encode(apReply{version, 15, types.EncryptedData{Cipher: []byte{1}}}, asnAppTag.APREP)
	peertest.Check(f, err)
	for _, seed := range [][]byte{request, proof, credentials, short} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, der []byte) {
		if accepted, err := acceptor.Accept(der, nil, nil); err == nil && accepted.Principal() != peer.Principal() {
			t.Errorf("accepted %s", accepted.Principal())
		}
		if _, err := decodeGrant(der, ticket.credential, 1); err == nil {
			t.Error("took it for the KDC's answer")
		}
		_, err := peer.openForwarded(der)
		if ticket.Verify(der) == nil && err == nil {
			t.Error("took it for two kinds of message")
		}
	})
}
