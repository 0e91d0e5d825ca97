//go:build unix

package kerberos

import (
	"math/bits"
	"net"
	"os"
	osuser "os/user"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jcmturner/gokrb5/v8/iana/etypeID"
	"github.com/jcmturner/gokrb5/v8/types"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/peertest"
)

var covered = []byte{2, 2}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want %q", err, word)
		}
	}
}

func obtain(t *testing.T, options endpoint.Auth) *Ticket {
	t.Helper()
	ticket, err := Obtain(t.Context(), "LocalHost", options)
	peertest.Check(t, err)
	return ticket
}

func request(t *testing.T, ticket *Ticket) []byte {
	t.Helper()
	der, err := ticket.Request(covered, true)
	peertest.Check(t, err)
	return der
}

// accept uses a new Acceptor each time, as inetd would.
func accept(t *testing.T, keytab string, der []byte) (*Peer, error) {
	t.Helper()
	acceptor, err := NewAcceptor(keytab, "")
	peertest.Check(t, err)
	return acceptor.Accept(der, covered, net.IPv4(127, 0, 0, 1))
}

func TestAgainstMIT(t *testing.T) {
	kdc := peertest.Kerberos(t)
	kdc.Enter(t)
	for name, test := range map[string]func(*testing.T, *peertest.KDC){
		"both ends": testBothEnds, "skew": testSkew, "bad caches": testBadCaches, "keytabs": testKeytabs,
		"k5login": testLoginList, "forwarding": testForwarding, "ciphers": testCiphers,
	} {
		t.Run(name, func(t *testing.T) { test(t, kdc) })
	}
}

func testBothEnds(t *testing.T, _ *peertest.KDC) {
	ticket := obtain(t, endpoint.Auth{})
	der := request(t, ticket)
	peer, err := accept(t, "", der)
	peertest.Check(t, err)
	if peer.Principal() != "alice@LAB.TEST" || string(peer.Secret()) != string(ticket.Secret()) {
		t.Errorf("accepted %s with the key %x", peer.Principal(), peer.Secret())
	}
	for _, b := range ticket.Secret() {
		if bits.OnesCount8(b)%2 == 0 {
			t.Errorf("the key %x lacks odd parity", ticket.Secret())
		}
	}
	proof, err := peer.Reply()
	peertest.Check(t, err)
	peertest.Check(t, ticket.Verify(proof))

	_, err = accept(t, "", der)
	wantError(t, err, "replay")
	altered, err := ticket.Request([]byte{2, 0}, false)
	peertest.Check(t, err)
	_, err = accept(t, "", altered)
	wantError(t, err, "checksum is wrong")
	wantError(t, ticket.Verify(proof), "another request")
	peer.ticket.End = time.Now().Add(-time.Hour)
	wantError(t, peer.checkTimes(time.Now(), defaultSkew), "expired", "kinit")

	old := types.EncryptionKey{KeyType: etypeID.DES_CBC_CRC, KeyValue: make([]byte, 8)}
	peer.authenticator.SubKey = old
	wantError(t, peer.checkAuthenticator(covered), "single DES")
	peer.ticket.Key = old
	wantError(t, peer.checkAuthenticator(covered), "single DES")
}

// alteredCache writes a copy of the user's cache, changed by edit.
func alteredCache(t *testing.T, edit func(*cache)) endpoint.Auth {
	c, err := loadCache("", nil)
	peertest.Check(t, err)
	edit(c)
	path := filepath.Join(t.TempDir(), "cache")
	peertest.Check(t, os.WriteFile(path, c.marshal(), 0o600))
	return endpoint.Auth{Cache: path}
}

func testSkew(t *testing.T, _ *peertest.KDC) {
	ticket := obtain(t, endpoint.Auth{})
	ticket.now = func() time.Time { return time.Now().Add(-time.Hour).UTC() }
	_, err := accept(t, "", request(t, ticket))
	wantError(t, err, "clock skew", "the host's", "NTP")

	config, err := loadConfig()
	peertest.Check(t, err)
	c, err := loadCache("", config)
	peertest.Check(t, err)
	c.clockOffset = time.Hour
	_, err = user{c, config}.ticketFor(t.Context(), parsePrincipal("host/localhost@LAB.TEST"))
	wantError(t, err, "clock skew", "the KDC's", "NTP")
}

func testBadCaches(t *testing.T, kdc *peertest.KDC) {
	expired := alteredCache(t, func(c *cache) {
		for i := range c.credentials {
			c.credentials[i].End = time.Now().Add(-time.Minute)
		}
	})
	for want, options := range map[string]endpoint.Auth{
		"expired at":                   expired,
		"no Kerberos tickets":          {Cache: "FILE:" + filepath.Join(kdc.Dir, "missing")},
		"is not a ticket cache":        {Cache: kdc.Keytab},
		"KEYRING:x is not a file":      {Cache: "KEYRING:x"},
		"does not know host/other@LAB": {Service: "host/other"},
		"krbtgt/ELSEWHERE@LAB.TEST":    {Realm: "ELSEWHERE"},
	} {
		_, err := Obtain(t.Context(), "localhost", options)
		wantError(t, err, want)
	}
}

func testKeytabs(t *testing.T, kdc *peertest.KDC) {
	stale, fresh := filepath.Join(kdc.Dir, "stale"), filepath.Join(kdc.Dir, "fresh")
	kdc.Admin(t, "addprinc -randkey host/b", "ktadd -k "+stale+" host/b", "ktadd -k "+fresh+" host/b")
	ticket := obtain(t, endpoint.Auth{Service: "host/b"}) // It has a PAC.
	_, err := accept(t, stale, request(t, ticket))
	wantError(t, err, "no key of version 3 for host/b@LAB.TEST", "ktadd")
	_, err = accept(t, fresh, request(t, ticket))
	peertest.Check(t, err)

	kdc.Admin(t, "delprinc -force host/b", "addprinc -randkey -kvno 3 host/b")
	_, err = accept(t, fresh, request(t, obtain(t, endpoint.Auth{Service: "host/b"})))
	wantError(t, err, "is not the KDC's", "ktadd")

	_, err = NewAcceptor("", "telnet/localhost")
	wantError(t, err, "has no key for telnet/localhost")
	_, err = NewAcceptor(kdc.Config, "")
	wantError(t, err, "is not a keytab")
}

func testCiphers(t *testing.T, kdc *peertest.KDC) {
	for _, cipher := range []string{"aes128-cts", "aes128-sha2", "aes256-sha2"} {
		keytab, service := filepath.Join(kdc.Dir, cipher), "host/"+cipher
		kdc.Admin(t, "addprinc -randkey "+service, "ktadd -k "+keytab+" -e "+cipher+" "+service, "setstr "+service+" session_enctypes "+cipher)
		if _, err := accept(t, keytab, request(t, obtain(t, endpoint.Auth{Service: service}))); err != nil {
			t.Errorf("%s: %v", cipher, err)
		}
	}
}

func testLoginList(t *testing.T, kdc *peertest.KDC) {
	me, err := osuser.Current()
	peertest.Check(t, err)
	peer, err := accept(t, "", request(t, obtain(t, endpoint.Auth{})))
	peertest.Check(t, err)
	list := filepath.Join(kdc.Dir, "k5login", me.Username)
	check := func(want string) {
		t.Helper()
		if _, err := peer.Authorize(me.Username); want == "" {
			peertest.Check(t, err)
		} else {
			wantError(t, err, want)
		}
	}
	peer.ticket.Client.NameString = []string{me.Username}
	check("")
	peer.ticket.Realm = "OTHER.TEST"
	check("is not listed")
	peer.ticket.Realm = peertest.Realm
	peertest.Check(t, os.WriteFile(list, []byte("bob@LAB.TEST\r\n"), 0o644))
	check("is not listed") // If .k5login exists, it alone decides.
	peer.ticket.Client.NameString = []string{"bob"}
	check("")
	peertest.Check(t, os.Chmod(list, 0o666))
	check("others cannot write")
	_, err = peer.Authorize("../k5login/" + me.Username)
	wantError(t, err, "no account")
}

func testForwarding(t *testing.T, kdc *peertest.KDC) {
	t.Setenv("TMPDIR", t.TempDir())
	for flags, options := range map[string]endpoint.Auth{"Flags: fT": {Forward: true}, "Flags: FfT": {Forwardable: true}} {
		ticket := obtain(t, options)
		peer, err := accept(t, "", request(t, ticket))
		peertest.Check(t, err)
		credentials, err := ticket.Forward()
		peertest.Check(t, err)
		path, err := peer.Store(credentials, Account{uid: os.Geteuid(), gid: os.Getegid()})
		peertest.Check(t, err)
		if info, err := os.Stat(path); err != nil || info.Mode() != 0o600 {
			t.Errorf("the cache is %v, %v", info, err)
		}
		if listing := peertest.Output(t, kdc.Command("klist", "-f", "-c", path)); !strings.Contains(listing, flags) {
			t.Errorf("want %q in %s", flags, listing)
		}
		// MIT's library can use the cache, and we can use the ticket that it adds.
		peertest.Output(t, kdc.Command("kvno", "-c", path, "host/localhost"))
		_, err = accept(t, "", request(t, obtain(t, endpoint.Auth{Cache: path})))
		peertest.Check(t, err)
	}
	bound := filepath.Join(t.TempDir(), "cache")
	kdc.Kinit(t, peertest.Username, bound, "-F")
	_, err := Obtain(t.Context(), "localhost", endpoint.Auth{Cache: bound, Forward: true})
	wantError(t, err, "cannot be forwarded", "kinit -f")
}

func TestAnotherRealm(t *testing.T) {
	kdc := peertest.Kerberos(t)
	other := kdc.Neighbour(t, "OTHER.TEST")
	kdc.Enter(t)
	ticket := obtain(t, endpoint.Auth{Realm: "OTHER.TEST"})
	peer, err := accept(t, other.Keytab, request(t, ticket))
	if err != nil || peer.Principal() != "alice@LAB.TEST" || ticket.Host() != "host/localhost@OTHER.TEST" {
		t.Errorf("got %v with a ticket for %s", err, ticket.Host())
	}
}

func TestAKDCThatTakesOnlyUDP(t *testing.T) {
	address := peertest.Address(peertest.FreePort(t))
	kdc, err := net.ListenPacket("udp", address)
	peertest.Check(t, err)
	defer kdc.Close()
	go func() {
		if _, from, err := kdc.ReadFrom(make([]byte, 16)); err == nil {
			_, _ = kdc.WriteTo([]byte("answer"), from)
		}
	}()
	c := config{{"realms", "A", "kdc"}: {address}}
	if reply, err := c.askKDC(t.Context(), "A", []byte("question")); string(reply) != "answer" {
		t.Errorf("got %q, %v", reply, err)
	}
}

func TestReplayCache(t *testing.T) {
	cache, now := replayCache(filepath.Join(t.TempDir(), "cache")), time.Now()
	peertest.Check(t, cache.record([]byte("old"), now.Add(-24*time.Hour), defaultSkew))
	peertest.Check(t, cache.record([]byte("new"), now, defaultSkew))
	if minutes, _ := os.ReadDir(string(cache)); len(minutes) != 1 {
		t.Errorf("it keeps %v", minutes)
	}
	peertest.Check(t, os.Chmod(string(cache), 0o777))
	wantError(t, cache.record([]byte("other"), now, defaultSkew), "not a private folder", "KRB5RCACHEDIR")
}
