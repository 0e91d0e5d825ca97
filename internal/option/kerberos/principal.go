// Package kerberos proves and checks identities with Kerberos V5 (RFC 4120),
// using the files of MIT Kerberos. It knows nothing of TELNET.
//
// The ciphers, keytabs and basic types are gokrb5's. The messages are our own,
// since gokrb5's cannot forward credentials or answer for a server, and would
// bring in encoding/gob, which slows every start of the program.
package kerberos

import (
	"strings"

	"github.com/jcmturner/gokrb5/v8/iana/nametype"
	"github.com/jcmturner/gokrb5/v8/types"
)

// principal is a name in a realm.
type principal struct {
	name  types.PrincipalName
	realm string
}

// parsePrincipal reads NAME[/INSTANCE][@REALM].
func parsePrincipal(text string) principal {
	name, realm, _ := strings.Cut(text, "@")
	return principal{types.NewPrincipalName(nametype.KRB_NT_PRINCIPAL, name), realm}
}

// ticketGranter is the service at issuer that gives tickets for use in realm.
func ticketGranter(realm, issuer string) principal {
	return principal{types.PrincipalName{NameType: nametype.KRB_NT_SRV_INST, NameString: []string{"krbtgt", realm}}, issuer}
}

// grantsIn returns the realm in which p gives tickets, if it is such a service.
func (p principal) grantsIn() (realm string, ok bool) {
	if parts := p.name.NameString; len(parts) == 2 && parts[0] == "krbtgt" {
		return parts[1], true
	}
	return "", false
}

func (p principal) equal(other principal) bool {
	return p.realm == other.realm && p.name.Equal(other.name)
}

// String quotes separators within the parts, so that no two principals read alike.
func (p principal) String() string {
	quote := strings.NewReplacer(`\`, `\\`, "/", `\/`, "@", `\@`, "\n", `\n`).Replace
	parts := make([]string, len(p.name.NameString))
	for i, part := range p.name.NameString {
		parts[i] = quote(part)
	}
	return strings.Join(parts, "/") + "@" + quote(p.realm)
}
