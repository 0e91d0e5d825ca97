package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/fault"
)

// The window that a device is told of is large, for those that wrap and page by
// it. No byte of it is 255, which poor parsers of NAWS get wrong.
const deviceCols, deviceRows = 500, 200

// The pause before a new attempt doubles from firstPause to maxPause.
const firstPause, maxPause = 250 * time.Millisecond, 8 * time.Second

// Account says how to log in, and to what.
type Account struct {
	Platform                   string // empty to detect it
	Username, Password, Enable string
	Interactive                bool // a person takes over, so leave the pager and the width alone
	Logins

	// Interpreter, if set, returns what calls the platform's hooks on a link.
	Interpreter func(*Link) driver.Interpreter
	CallAnswer  driver.AnswerCaller
	Warn        func(text string)
	// UsedFallback, if set, is told which of Fallbacks, counted from 1, the device let in.
	UsedFallback func(number int, username string)
}

// A Device is a device that has been logged in to, and the link to it.
type Device struct {
	*driver.Device
	Link *Link
}

// DialDevice connects to a device and logs in.
func DialDevice(ctx context.Context, request transport.Request, account Account, config Config) (*Device, error) {
	if _, err := platform.Resolve(account.Platform); err != nil {
		return nil, err
	}
	config.Secrets.Add(account.Secrets()...)
	accounts := account.accounts(request.Options, refusalsOf(ctx, request))
	if accounts == nil {
		return dialDevice(ctx, request, account, nil, config)
	}
	device, err := tryAccounts(accounts, func(next driver.Account) (*Device, error) {
		return dialDevice(ctx, request, account.as(next), accounts, config)
	})
	return device, account.reportAccounts(accounts, err)
}

func dialDevice(ctx context.Context, request transport.Request, account Account, accounts *driver.Accounts, config Config) (*Device, error) {
	options := *request.Options
	options.Cols, options.Rows = cmp.Or(options.Cols, deviceCols), cmp.Or(options.Rows, deviceRows)
	request.Options = &options
	ownLogin := !account.hasConsole() && options.SSH.Password == ""
	if accounts != nil && accounts.Current() > 0 && ownLogin && options.User == accounts.List[0].Username {
		options.User = "" // It names the account that was refused.
	}
	l, err := Dial(ctx, account.Authorize(request, config), config)
	if accounts != nil && ownLogin && errors.Is(err, transport.ErrPasswordRefused) {
		accounts.Refused.Add(accounts.List[accounts.Current()], true)
	}
	if err != nil {
		return nil, err
	}
	device, err := l.logIn(ctx, account, accounts)
	if err != nil {
		_ = l.Close() // The first failure is the one to report.
	}
	return device, err
}

// Authorize returns request with what its transport logs in with. Where there is a
// console server, that is who the transport talks to.
func (a *Account) Authorize(request transport.Request, config Config) transport.Request {
	if request.Username, request.Password = a.Username, a.Password; a.hasConsole() {
		request.Username, request.Password = cmp.Or(a.Console.Username, a.Username), a.Console.Password
	}
	if a.OneTimeCode != nil {
		request.Codes = sshCodes{a.OneTimeCode, config.Secrets}
	}
	return request
}

// LogIn drives the device at the other end, from wherever the dialogue stands.
func (l *Link) LogIn(ctx context.Context, account Account) (*Device, error) {
	accounts := account.accounts(l.Client.Options(), new(driver.Refusals))
	device, err := l.logIn(ctx, account, accounts)
	if accounts != nil {
		err = account.reportAccounts(accounts, err)
	}
	return device, err
}

func (l *Link) logIn(ctx context.Context, account Account, accounts *driver.Accounts) (*Device, error) {
	definition, candidates, err := account.platforms()
	if err != nil {
		return nil, err
	}
	l.Hide(account.Password, account.Enable)
	connection := l.Client.Options()
	options := driver.Options{
		Platform:      &definition.Platform,
		Candidates:    candidates,
		Username:      cmp.Or(account.Username, connection.User),
		Password:      account.Password,
		Enable:        account.Enable,
		Authenticated: l.Client.Authenticated(),
		SkipSetup:     account.Interactive,
		Warn:          account.Warn,
		Timeout:       connection.Timeout,
		MaxOutput:     connection.MaxOutput,
		Cols:          cmp.Or(connection.Cols, 80),
		Rows:          cmp.Or(connection.Rows, 24),
	}
	options.Logins = driver.Logins{Console: account.Console, Accounts: accounts, OneTimeCode: account.OneTimeCode, CallAnswer: account.CallAnswer, Hide: l.Hide}
	if account.hasConsole() && options.Authenticated { // That was the console server's login.
		options.Console, options.Authenticated = driver.Account{}, false
	}
	if account.Interpreter != nil {
		options.Interpreter = account.Interpreter(l)
	}
	d, err := driver.Open(ctx, l.Session, options)
	if err != nil {
		return nil, err
	}
	return &Device{d, l}, nil
}

// platforms returns the platform to log in with, and any to choose among.
func (a *Account) platforms() (*platform.Definition, []*driver.Candidate, error) {
	if platform.IsAuto(a.Platform) {
		return platform.ForDetection(a.Warn)
	}
	definition, err := platform.Load(a.Platform)
	return definition, nil, err
}

// Retry makes up to retries more attempts, after failures that leave no mark on
// a device: no connection, or a hang-up before any password.
func Retry[T any](ctx context.Context, retries int, attempt func() (T, error)) (T, error) {
	for tries, pause := 1, firstPause; ; tries, pause = tries+1, min(2*pause, maxPause) {
		result, err := attempt()
		switch {
		case !retriable(err), retries == 0:
			return result, err
		case tries > retries:
			return result, fmt.Errorf("%w (%d attempts)", err, tries)
		}
		select {
		case <-time.After(pause/2 + rand.N(pause/2)): // so that a fleet does not come back all at once
		case <-ctx.Done():
			return result, fault.Errorf(fault.KindOf(ctx.Err()), "%w, after: %w", context.Cause(ctx), err)
		}
	}
}

func retriable(err error) bool {
	return fault.KindOf(err) == fault.Connect || errors.Is(err, driver.ErrBeforeLogin)
}
