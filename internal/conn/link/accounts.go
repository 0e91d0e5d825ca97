package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
)

// DefaultMaxAccounts is how many accounts are tried, with the device's own. Many AAA servers lock after three.
const DefaultMaxAccounts = 3

// Logins holds what a login may need besides the device's own account.
type Logins struct {
	Console     driver.Account   // of a console server in front of the device
	Fallbacks   []driver.Account // an empty name or enable secret is that of the device's own
	MaxAccounts int              // zero for DefaultMaxAccounts
	OneTimeCode func(ctx context.Context) (string, error)
}

// Secrets returns the passwords, for masking.
func (l *Logins) Secrets() []string {
	secrets := []string{l.Console.Password}
	for _, account := range l.Fallbacks {
		secrets = append(secrets, account.Password, account.Enable)
	}
	return secrets
}

func (l *Logins) hasConsole() bool { return l.Console != driver.Account{} }

type refusalsKey struct{}

// RememberRefusals returns a context in which DialDevice skips the accounts that a
// device has refused before, if it has fallbacks.
func RememberRefusals(ctx context.Context) context.Context {
	return context.WithValue(ctx, refusalsKey{}, new(sync.Map))
}

func refusalsOf(ctx context.Context, request transport.Request) *driver.Refusals {
	byAddress, ok := ctx.Value(refusalsKey{}).(*sync.Map)
	if !ok {
		return new(driver.Refusals)
	}
	refusals, _ := byAddress.LoadOrStore(endpoint.JoinAddress(request.Host, request.Port), new(driver.Refusals))
	return refusals.(*driver.Refusals)
}

// accounts returns those that may be tried, or nil if there are no fallbacks.
func (a *Account) accounts(options *endpoint.Options, refused *driver.Refusals) *driver.Accounts {
	if len(a.Fallbacks) == 0 {
		return nil
	}
	own := driver.Account{Username: cmp.Or(a.Username, options.User), Password: a.Password, Enable: a.Enable}
	list := slices.Concat([]driver.Account{own}, a.Fallbacks)
	for i := range list {
		list[i].Username, list[i].Enable = cmp.Or(list[i].Username, own.Username), cmp.Or(list[i].Enable, own.Enable)
	}
	return &driver.Accounts{List: list[:min(len(list), cmp.Or(a.MaxAccounts, DefaultMaxAccounts))], Refused: refused}
}

func (a Account) as(other driver.Account) Account {
	a.Username, a.Password, a.Enable = other.Username, other.Password, other.Enable
	return a
}

// tryAccounts connects again for as long as a refusal ends the connection and an account is left.
func tryAccounts(accounts *driver.Accounts, try func(driver.Account) (*Device, error)) (*Device, error) {
	err := fault.Errorf(fault.Auth, "the device has refused every account before")
	for first, at := accounts.Current(), accounts.Current(); at >= 0; {
		var device *Device
		device, err = try(accounts.List[at])
		next := accounts.Current()
		switch {
		case err == nil:
			return device, nil
		case next != at && (errors.Is(err, transport.ErrPasswordRefused) || errors.Is(err, driver.ErrPasswordRefused) || errors.Is(err, driver.ErrBeforeLogin)):
			at = next
		case next != first && retriable(err): // A retry would begin with what was refused.
			return nil, fault.Errorf(fault.Auth, "the device refused an account, and then: %s", err.Error())
		default:
			return nil, err
		}
	}
	return nil, err
}

// reportAccounts says which account worked, or adds to err which were tried.
func (a *Account) reportAccounts(accounts *driver.Accounts, err error) error {
	at, untried := accounts.Current(), 1+len(a.Fallbacks)-len(accounts.List)
	switch {
	case at == 0:
	case err == nil && at > 0 && a.UsedFallback != nil:
		a.UsedFallback(at, accounts.List[at].Username)
	case err == nil:
	case at > 0:
		return fmt.Errorf("with fallback account %d: %w", at, err)
	case untried > 0:
		return fmt.Errorf("%w (%d accounts were refused, and max_accounts left %d untried)", err, len(accounts.List), untried)
	default:
		return fmt.Errorf("%w (all %d accounts were refused)", err, len(accounts.List))
	}
	return err
}

// DescribeFallback is the warning about a login with a fallback account.
func DescribeFallback(number int, username string) string {
	text := fmt.Sprintf("the device refused its own account; logged in with fallback account %d", number)
	if username != "" {
		text += fmt.Sprintf(", as %q", username)
	}
	return text
}
