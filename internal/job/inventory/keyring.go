package inventory

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/teltool/teltool/lua"
)

// Fallback is where a password comes from when a device's row does not say.
type Fallback struct {
	Command string // a shell command that prints it; used instead of Value if set
	Value   string
}

// Keyring finds the passwords of devices.
type Keyring struct {
	Timeout     time.Duration // of each command; zero for DefaultCommandTimeout
	MaxAccounts int           // to try on one device; zero for the default
	// CodeCommand, or else TOTPSecret, gives the one-time codes of a device whose row has no secret.
	CodeCommand, TOTPSecret string

	fallbackAccounts []lua.Account
	getenv           func(string) string
	password, enable Fallback
	commands         chan struct{}
}

// NewKeyring returns a Keyring that reads the variables named in rows with getenv.
func NewKeyring(getenv func(string) string, password, enable Fallback) *Keyring {
	return &Keyring{getenv: getenv, password: password, enable: enable, commands: make(chan struct{}, maxCommands)}
}

// Check reports the first variable that a device needs and that is not set, or a login that cannot be used.
func (k *Keyring) Check(devices []*Device) error {
	for _, d := range devices {
		for _, columns := range [][2]standardColumn{{columnPassword, columnPasswordEnv}, {columnEnable, columnEnableEnv}} {
			if variable := d.row.cell(columns[1]); variable != "" && k.listed(d, columns[0], columns[1]) == "" {
				return fmt.Errorf("%s: %s names the variable %.128s, which is empty or not set", d.Place(), standardNames[columns[1]], variable)
			}
		}
		if _, err := k.Logins(d); err != nil {
			return fmt.Errorf("%s: %w", d.Place(), err)
		}
	}
	return nil
}

// Lookup returns a device's login and enable passwords. Either may be empty.
func (k *Keyring) Lookup(ctx context.Context, d *Device) (password, enable string, err error) {
	if password = k.listed(d, columnPassword, columnPasswordEnv); password == "" {
		if password, err = k.fallBack(ctx, d, k.password); err != nil {
			return "", "", err
		}
	}
	if enable = k.listed(d, columnEnable, columnEnableEnv); enable == "" {
		enable, err = k.fallBack(ctx, d, k.enable)
	}
	return password, enable, err
}

func (k *Keyring) listed(d *Device, value, variable standardColumn) string {
	if name := d.row.cell(variable); name != "" {
		return cmp.Or(d.row.cell(value), k.getenv(name))
	}
	return d.row.cell(value)
}

func (k *Keyring) fallBack(ctx context.Context, d *Device, fallback Fallback) (string, error) {
	if fallback.Command == "" {
		return fallback.Value, nil
	}
	return k.run(ctx, d, "password", fallback.Command)
}
