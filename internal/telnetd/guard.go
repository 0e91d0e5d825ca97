package telnetd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/suggest"
	"github.com/teltool/teltool/server"
)

// Auth holds the settings of AUTHENTICATION and ENCRYPT.
type Auth struct {
	Mode      string // off, none, other, valid or user
	Principal string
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
	flags.StringSliceVarP(&a.Disabled, "disable-auth-type", "X", nil, "do not offer this `TYPE` of authentication")
}

// guard returns the value of [server.Login.Guard].
func (c *Config) guard() (func(*server.Session) server.Guard, error) {
	if c.Auth.Mode != "none" && c.Auth.Mode != "off" {
		return nil, fmt.Errorf("-a %s needs the AUTHENTICATION option, which this telnetd does not offer", c.Auth.Mode)
	}
	return nil, nil
}
