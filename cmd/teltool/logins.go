package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/lua"
)

// loginFlags give what devices may need besides their own accounts.
type loginFlags struct {
	fallbacks       []string
	maxAccounts     countFlag
	codeCommand     string
	passwordTimeout durationFlag
}

func (l *loginFlags) addTo(flags *pflag.FlagSet) {
	l.maxAccounts.minimum = 1
	flags.StringVar(&l.codeCommand, "otp-command", "", "shell `COMMAND` that prints a one-time code, in place of $TELTOOL_OTP_SECRET")
	flags.Var(&l.passwordTimeout, "password-timeout", "longest time for each of those three commands (default 30s)")
	flags.StringArrayVar(&l.fallbacks, "fallback", nil, "`ACCOUNT` to try if the login is refused: username=NAME,password_env=VAR,enable_env=VAR (repeatable)")
	flags.Var(&l.maxAccounts, "max-accounts", "most accounts to try on one device, counting its own (default 3)")
}

// applyLogins passes those flags to a keyring.
func (f *deviceFlags) applyLogins(keys *inventory.Keyring) error {
	l := &f.logins
	if !f.named() && (l.codeCommand != "" || len(l.fallbacks) > 0 || l.maxAccounts.n > 0) {
		return fmt.Errorf("--otp-command, --fallback and --max-accounts are for each device, and there are %w", errNoDevices)
	}
	keys.CodeCommand, keys.Timeout, keys.MaxAccounts = l.codeCommand, l.passwordTimeout.Duration, l.maxAccounts.n
	if keys.TOTPSecret = f.getenv("TELTOOL_OTP_SECRET"); keys.TOTPSecret != "" {
		if _, err := link.TOTP(keys.TOTPSecret); err != nil {
			return fmt.Errorf("TELTOOL_OTP_SECRET: %w", err)
		}
	}
	for _, account := range l.fallbacks {
		if err := keys.AddFallback(account); err != nil {
			return fmt.Errorf("--fallback: %w", err)
		}
	}
	return nil
}

// personsAccount returns all that logs a person in to a device.
func (f *deviceFlags) personsAccount(ctx context.Context, keys *inventory.Keyring, env lua.Env, device *inventory.Device) (link.Account, error) {
	password, enable, lookupErr := keys.Lookup(ctx, device)
	logins, err := keys.Logins(device)
	env.Target = &lua.Target{
		Name: device.Name, Host: device.Host, Port: device.Port, Platform: device.Platform, Vars: device.Vars(),
		Username: device.Username, Password: password, Enable: enable, Logins: logins,
	}
	env.Stderr, env.LookupEnv, env.Environ = f.stderr, os.LookupEnv, os.Environ
	account := link.Account{
		Platform: device.Platform, Username: device.Username, Password: password, Enable: enable, Interactive: true,
		Logins: link.Logins{Console: driver.Account(logins.Console), MaxAccounts: logins.MaxAccounts, OneTimeCode: logins.OneTimeCode},
		CallAnswer: func(ctx context.Context, hook driver.Hook, question, screen string) (*string, error) {
			return callAnswer(ctx, env, hook, question, screen)
		},
		UsedFallback: func(number int, username string) {
			f.warn(link.DescribeFallback(number, username))
		},
	}
	for _, fallback := range logins.Fallbacks {
		account.Fallbacks = append(account.Fallbacks, driver.Account(fallback))
	}
	return account, errors.Join(lookupErr, err)
}

// callAnswer calls a function of login.answers in a script of its own, so that it has all that it has in a job.
func callAnswer(ctx context.Context, env lua.Env, hook driver.Hook, question, screen string) (reply *string, err error) {
	script, err := lua.Compile("", []byte(`local reply = arg.params.hook(...)
		if type(reply) == "string" or type(reply) == "number" then arg.params.reply(reply) end`))
	if err != nil {
		return nil, err
	}
	env.Args, env.Params = []string{question, screen}, struct {
		Hook  driver.Hook
		Reply lua.Func
	}{hook, func(_ context.Context, args ...string) (any, error) {
		reply = &args[0]
		return nil, nil
	}}
	_, err = script.Run(ctx, env)
	return reply, err
}
