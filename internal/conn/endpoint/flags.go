package endpoint

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// AddFlags gives each setting a flag that sets it in o: --tls-ca for tls.ca.
// Passwords get none, nor do the settings named in except.
func (o *Options) AddFlags(flags *pflag.FlagSet, except ...string) {
	for _, setting := range settings() {
		if setting.Secret || slices.Contains(except, setting.Name) {
			continue
		}
		flag := flags.VarPF(&flagValue{options: o, setting: setting}, setting.Flag(), "", setting.Help)
		if setting.IsSwitch() {
			flag.NoOptDefVal = "true"
		}
	}
}

// Flag returns the name of the setting's flag, without the leading dashes.
func (s Setting) Flag() string {
	return strings.ReplaceAll(strings.ReplaceAll(s.Name, ".", "-"), "_", "-")
}

type flagValue struct {
	options *Options
	setting Setting
	text    string
}

func (f *flagValue) String() string { return f.text }

func (f *flagValue) Set(text string) error {
	f.text = text
	return errors.Unwrap(f.options.Set(f.setting.Name, text)) // pflag names the flag itself.
}

func (f *flagValue) Type() string {
	if f.setting.IsSwitch() {
		return "bool"
	}
	return f.setting.Value
}
