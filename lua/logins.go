package lua

import (
	"context"
	"strings"
	"unicode"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// An Account is a user name and its secrets.
type Account struct{ Username, Password, Enable string }

// Logins holds what a device may need besides its own account. The zero value is nothing.
type Logins struct {
	// Console opens a console server that asks before the device does. It needs no Enable.
	Console Account
	// Fallbacks are tried in order, each once, if the device refuses its own account.
	// An empty Username or Enable is that of the device's own.
	Fallbacks []Account
	// MaxAccounts is how many are tried, with the device's own. Zero means three.
	MaxAccounts int
	// OneTimeCode is called when the device asks for a code.
	OneTimeCode func(ctx context.Context) (string, error)
}

// UsedFallback says which fallback account a device let in.
type UsedFallback struct {
	Number   int // from 1
	Username string
}

// addLogins gives target the fields that device.open reads them from.
func (r *run) addLogins(target *glua.LTable, logins Logins) {
	toTable := func(account Account) *glua.LTable {
		r.secrets.Add(account.Password, account.Enable)
		table := vm.NewTable(0, 3)
		for _, field := range [...][2]string{{"username", account.Username}, {"password", account.Password}, {"enable", account.Enable}} {
			if field[1] != "" {
				table.RawSetString(field[0], glua.LString(field[1]))
			}
		}
		return table
	}
	if logins.Console != (Account{}) {
		target.RawSetString("console", toTable(Account{Username: logins.Console.Username, Password: logins.Console.Password}))
	}
	if len(logins.Fallbacks) > 0 {
		list := vm.NewTable(len(logins.Fallbacks), 0)
		for _, account := range logins.Fallbacks {
			list.Append(toTable(account))
		}
		target.RawSetString("fallback", list)
	}
	if logins.MaxAccounts > 0 {
		target.RawSetString("max_accounts", glua.LNumber(logins.MaxAccounts))
	}
	if logins.OneTimeCode != nil {
		target.RawSetString("otp", wrapFunc(func(ctx context.Context, _ ...string) (any, error) {
			code, err := logins.OneTimeCode(ctx)
			r.secrets.Add(code)
			return code, err
		}))
	}
}

// readLogins reads those fields. For each, false takes away what an earlier argument gave.
func readLogins(fields options, logins *link.Logins) {
	L := fields.L
	if value := fields.value("console"); value == glua.LFalse {
		logins.Console = driver.Account{}
	} else if value != glua.LNil {
		logins.Console = asAccount(L, "console", value, "username", "password")
	}
	if value := fields.value("fallback"); value != glua.LNil {
		logins.Fallbacks = asFallbacks(L, value)
	}
	if logins.MaxAccounts = fields.int("max_accounts", logins.MaxAccounts); logins.MaxAccounts < 1 && fields.value("max_accounts") != glua.LNil {
		raisef(L, `option "max_accounts" must be 1 or more`)
	}
	if value := fields.value("otp"); value != glua.LNil {
		logins.OneTimeCode = asCodeSource(L, value)
	}
	runOf(L).secrets.Add(logins.Secrets()...)
}

func asAccount(L *glua.LState, option string, value glua.LValue, names ...string) driver.Account {
	table, ok := value.(*glua.LTable)
	if !ok {
		raisef(L, "option %q: an account is a table, such as { username = …, password = … }, not a %s", option, value.Type())
	}
	fields := newOptions(L, table, names...)
	account := driver.Account{Username: fields.string("username", ""), Password: fields.string("password", ""), Enable: fields.string("enable", "")}
	if strings.ContainsFunc(account.Username+account.Password+account.Enable, unicode.IsControl) {
		raisef(L, "option %q holds a line break or a control character", option)
	}
	return account
}

func asFallbacks(L *glua.LState, value glua.LValue) (accounts []driver.Account) {
	if value == glua.LFalse {
		return nil
	}
	list, ok := value.(*glua.LTable)
	if !ok {
		raisef(L, `option "fallback" must be a list of accounts, not a %s`, value.Type())
	}
	for _, item := range vm.Pairs(list) {
		account := asAccount(L, "fallback", item, "username", "password", "enable")
		if accounts = append(accounts, account); account.Password == "" {
			raisef(L, `option "fallback": account %d has no password`, len(accounts))
		}
	}
	return accounts
}

func asCodeSource(L *glua.LState, value glua.LValue) func(context.Context) (string, error) {
	r := runOf(L)
	switch value := value.(type) {
	case *glua.LFunction:
		return func(ctx context.Context) (code string, err error) {
			err = r.vm.Do(ctx, func(L *glua.LState) { code, _ = vm.AsString(vm.Call(L, value)) })
			return strings.TrimSpace(code), err
		}
	case *glua.LTable:
		secret := newOptions(L, value, "secret").string("secret", "")
		r.secrets.Add(secret)
		source, err := link.TOTP(secret)
		checked(L, err)
		return source
	}
	if value != glua.LFalse {
		raisef(L, `option "otp" must be a function or { secret = … }, not a %s`, value.Type())
	}
	return nil
}

// callAnswer calls a function of a platform's login.answers.
func (r *run) callAnswer(ctx context.Context, hook driver.Hook, question, screen string) (reply *string, err error) {
	err = r.vm.Do(ctx, func(L *glua.LState) {
		if text, ok := vm.AsString(vm.Call(L, hook.(platform.Hook).Load(L), glua.LString(question), glua.LString(screen))); ok {
			reply = &text
		}
	})
	return reply, err
}

func (r *run) usedFallback(number int, username string) {
	used, isNew := UsedFallback{number, username}, false
	r.report(func(result *Result) {
		isNew = result.Fallback == nil || *result.Fallback != used // A reboot logs in again.
		result.Fallback = &used
	})
	if isNew {
		r.warn(link.DescribeFallback(number, username))
	}
}

// hookFunction makes a function in a platform's file a value of [Env.Params].
func hookFunction(hook platform.Hook) glua.LValue {
	return vm.NewFunction(hook.Name(), func(L *glua.LState) int {
		return vm.Return(L, vm.Call(L, hook.Load(L), L.Get(1), L.Get(2)))
	})
}
