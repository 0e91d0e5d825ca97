package main

import (
	"errors"
	"fmt"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/option/auth"
)

// addKerberosFlags adds the classic flags. Unlike the --auth flags, they only say what to
// do if the host proposes Kerberos.
func (f *telnetFlags) addKerberosFlags() {
	options := &f.target.Options.Auth
	f.classic.BoolVarP(&options.Forward, "fwd-credentials", "f", false, "with Kerberos, forward your credentials; implies -a")
	f.classic.BoolVarP(&options.Forwardable, "fwd-forwardable", "F", false, "as -f, and let the host forward them too")
	f.classic.StringVarP(&options.Realm, "realm", "k", "", "with Kerberos, take the host to be in `REALM`; implies -a")
	f.classic.FuncP("disable-auth", "X", "never try this `TYPE` of authentication: "+auth.TypeName, func(name string) error {
		err := auth.CheckType(name)
		if errors.Is(err, auth.ErrUnsupported) {
			fmt.Fprintln(f.stderr, "teltool: warning:", err)
			return nil
		}
		f.noKerberos = true
		return err
	})
}

func (f *telnetFlags) mentionsKerberos() bool {
	options := &f.target.Options
	return options.Encrypt.Enabled || options.Auth != endpoint.Auth{} && (options.Auth.Enabled || !f.connection.Changed("auth"))
}
