package telnetd

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/text/suggest"
)

// Auth holds the settings of AUTHENTICATION and ENCRYPT.
type Auth struct {
	Mode      string // off, none, other, valid or user
	Principal string
	Keytab    string
	Encrypt   bool     // is required of every client
	Disabled  []string // types of authentication
}

// AddFlags defines the flags that fill a. The mode "debug" is a topic of -D.
func (a *Auth) AddFlags(flags *pflag.FlagSet, debug *Topics) {
	a.Mode = "none"
	flags.FuncP("authmode", "a", "who may connect: `MODE` is none (default), off, valid, other, user or debug", func(mode string) error {
		modes := []string{"none", "off", "valid", "other", "user", "debug"}
		switch mode = strings.ToLower(mode); {
		case !slices.Contains(modes, mode):
			return suggest.Unknown("authentication mode", mode, modes)
		case mode == "debug":
			return debug.Set("auth")
		}
		a.Mode = mode
		return nil
	})
	flags.StringVarP(&a.Principal, "server-principal", "S", "", "the server's Kerberos `NAME`; after -S, a number or a TOS name means --tos")
	flags.StringVar(&a.Keytab, "keytab", "", "the `FILE` that holds the server's Kerberos keys, if not the system's")
	flags.BoolVar(&a.Encrypt, "encrypt", false, "admit only clients that authenticate and encrypt")
	flags.StringSliceVarP(&a.Disabled, "disable-auth-type", "X", nil, "do not offer this `TYPE` of authentication")
}
