package platform

import (
	"sync"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/pattern"
)

// signatureRange is how far into a configuration its signature is looked for.
const signatureRange = 2 << 10

// signatures are lines by which a stored configuration shows its platform. The first to match wins.
func signatures() [][2]string {
	return [][2]string{
		{"cisco_nxos", `^!Command: show running-config`},
		{"arista_eos", `^! (?:Command: show running-config|device: .*EOS)`},
		{"cisco_xr", `^!! (?:IOS XR|Last configuration change)`},
		{"cisco_asa", `^(?:ASA Version |PIX Version |: Saved)`},
		{"fortinet_fortios", `^#config-version=`},
		{"mikrotik_routeros", `^#.* by RouterOS`},
		{"juniper_junos", `^(?:## Last (?:commit|changed)|(?:system|groups|interfaces) \{$|version \S+;$)`},
		{"hp_procurve", `^; .*Configuration Editor`},
		{"extreme_exos", `^# Module \w+ configuration`},
		{"dell_os10", `^! Version 10\.`},
		{"dell_powerconnect", `^!(?:Current Configuration:|System Description )`},
		{"dlink", `^#.*(?:D-Link|D[EGX]S-\d{4})`},
		{"frr", `^frr (?:version|defaults) `},
		{"huawei_vrp", `^(?:!Software Version V|sysname )`},
		{"hp_comware", `^ (?:version \d.*Release|sysname )`},
		{"zte_zxros", `^(?:!<mim>|config-version )`},
		{"linux", `^==> .* <==$`},
		{"cisco_ios", `^(?:version \d+\.\d+$|! Last configuration change at|boot-start-marker)`},
	}
}

// A Recognizer tells the platform of a backup that has no record, from its first lines.
type Recognizer struct {
	names      []string
	signatures pattern.Set
}

// NewRecognizer returns a Recognizer, which is safe for concurrent use.
func NewRecognizer() *Recognizer {
	var r Recognizer
	for _, signature := range signatures() {
		r.names, r.signatures = append(r.names, signature[0]), append(r.signatures, pattern.Lazy(signature[1]))
	}
	return &r
}

// Platform returns the name of a platform, or "" if the text has no signature.
func (r *Recognizer) Platform(text string) string {
	for at, signature := range r.signatures {
		if signature.MatchAnyLine(text[:min(len(text), signatureRange)]) {
			return r.names[at]
		}
	}
	return ""
}

// SyntaxOf is for masking secrets, which must not fail. For a platform that is
// not known, it returns a syntax with the secrets of every built-in one.
func SyntaxOf(name string) *config.Syntax {
	if definition, err := Load(name); err == nil {
		return &definition.Syntax
	}
	return anySyntax()
}

var anySyntax = sync.OnceValue(func() *config.Syntax {
	var syntax config.Syntax
	known := map[string]bool{}
	all, _ := newCatalog("").all() // A test reads the built-in files.
	for _, definition := range all {
		for _, secret := range definition.Syntax.Secrets {
			if !known[secret.String()] {
				known[secret.String()], syntax.Secrets = true, append(syntax.Secrets, secret)
			}
		}
	}
	return &syntax
})
