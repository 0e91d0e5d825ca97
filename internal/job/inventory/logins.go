package inventory

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/text/suggest"
	"github.com/teltool/teltool/lua"
)

// Logins returns what a device may need besides its own account. Its row comes before the Keyring's settings.
func (k *Keyring) Logins(d *Device) (logins lua.Logins, err error) {
	if logins.Console, err = k.account(d.Var, consolePrefix); err != nil {
		return logins, err
	}
	if logins.Fallbacks, err = k.fallbacks(d); err != nil {
		return logins, err
	}
	logins.MaxAccounts = k.MaxAccounts
	secret, err := k.secret(d.Var, otpSecretColumn)
	switch {
	case err != nil:
	case secret == "" && k.CodeCommand != "":
		logins.OneTimeCode = func(ctx context.Context) (string, error) { return k.run(ctx, d, "one-time code", k.CodeCommand) }
	case cmp.Or(secret, k.TOTPSecret) != "":
		logins.OneTimeCode, err = link.TOTP(cmp.Or(secret, k.TOTPSecret))
	}
	return logins, err
}

func (k *Keyring) fallbacks(d *Device) (accounts []lua.Account, err error) {
	var prefixes []string
	for _, column := range d.row.header.columns {
		// Other columns that start alike, such as fallback.gateway, are the user's own.
		if rest, ok := strings.CutPrefix(column, fallbackPrefix); ok && len(rest) > 2 && rest[0] >= '1' && rest[0] <= '9' && rest[1] == '.' {
			prefixes = append(prefixes, fallbackPrefix+rest[:2])
		} else if ok && isLoginSecret(strings.TrimSuffix(column, "_env")) {
			return nil, fmt.Errorf("the column %.128q needs a number from 1 to 9, as in fallback.1.password", column)
		}
	}
	slices.Sort(prefixes)
	for _, prefix := range slices.Compact(prefixes) {
		switch account, err := k.account(d.Var, prefix); {
		case err != nil:
			return nil, err
		case account.Password != "":
			accounts = append(accounts, account)
		case account != lua.Account{}:
			return nil, fmt.Errorf("%spassword is missing", prefix)
		}
	}
	if accounts == nil {
		return k.fallbackAccounts, nil
	}
	return accounts, nil
}

// AddFallback adds an account for the devices that list none. It is written as in
// "username=old,password_env=OLD_PASSWORD,enable_env=OLD_ENABLE", and so holds no secret.
func (k *Keyring) AddFallback(text string) error {
	fields, names := map[string]string{}, []string{"username", "password_env", "enable_env"}
	for field := range strings.SplitSeq(text, ",") {
		name, value, assigned := strings.Cut(field, "=")
		if !assigned { // It may be a password, so it is not shown.
			return errors.New("write username=NAME,password_env=VARIABLE,enable_env=VARIABLE")
		} else if !slices.Contains(names, name) {
			return suggest.Unknown("field", name, names)
		}
		fields[name] = value
	}
	account, err := k.account(func(name string) (string, bool) { return fields[name], true }, "")
	if err == nil && account.Password == "" {
		err = errors.New("password_env is missing")
	}
	k.fallbackAccounts = append(k.fallbackAccounts, account)
	return err
}

// columns returns the value of a column, as Device.Var does.
type columns func(name string) (value string, found bool)

func (k *Keyring) account(cell columns, prefix string) (account lua.Account, err error) {
	account.Username, _ = cell(prefix + "username")
	if account.Password, err = k.secret(cell, prefix+"password"); err == nil && prefix != consolePrefix {
		account.Enable, err = k.secret(cell, prefix+"enable")
	}
	if strings.ContainsFunc(account.Username+account.Password+account.Enable, unicode.IsControl) {
		err = fmt.Errorf("%susername, or a secret of that account, holds a line break or a control character", prefix)
	}
	return account, err
}

// secret returns a column, or else the variable that the column with _env names.
func (k *Keyring) secret(cell columns, name string) (string, error) {
	value, _ := cell(name)
	variable, _ := cell(name + "_env")
	if value != "" || variable == "" {
		return value, nil
	}
	if value = k.getenv(variable); value == "" {
		return "", fmt.Errorf("%s_env names the variable %.128s, which is empty or not set", name, variable)
	}
	return value, nil
}
