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

	// Interpreter, if set, returns what calls the platform's hooks on a link.
	Interpreter func(*Link) driver.Interpreter
	Warn        func(text string)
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
	options := *request.Options
	options.Cols, options.Rows = cmp.Or(options.Cols, deviceCols), cmp.Or(options.Rows, deviceRows)
	request.Options, request.Username, request.Password = &options, account.Username, account.Password
	l, err := Dial(ctx, request, config)
	if err != nil {
		return nil, err
	}
	device, err := l.LogIn(ctx, account)
	if err != nil {
		_ = l.Close() // The first failure is the one to report.
	}
	return device, err
}

// LogIn drives the device at the other end, from wherever the dialogue stands.
func (l *Link) LogIn(ctx context.Context, account Account) (*Device, error) {
	definitions, err := platformsFor(account.Platform)
	if err != nil {
		return nil, err
	}
	l.Hide(account.Password, account.Enable)
	connection := l.Client.Options()
	options := driver.Options{
		Platform:      &definitions[0].Platform,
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
	for _, candidate := range definitions[1:] {
		options.Candidates = append(options.Candidates, &candidate.Platform)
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

// platformsFor returns the platform to log in with, and then any to choose among.
func platformsFor(name string) ([]*platform.Definition, error) {
	if !platform.IsAuto(name) {
		definition, err := platform.Load(name)
		return []*platform.Definition{definition}, err
	}
	generic, err := platform.Load(platform.Generic)
	if err != nil {
		return nil, err
	}
	all, err := platform.All()
	return append([]*platform.Definition{generic}, all...), err
}

// Retry makes up to retries more attempts, after failures that leave no mark on
// a device: no connection, or a hang-up before any password.
func Retry[T any](ctx context.Context, retries int, attempt func() (T, error)) (T, error) {
	for tries, pause := 1, firstPause; ; tries, pause = tries+1, min(2*pause, maxPause) {
		result, err := attempt()
		switch {
		case fault.KindOf(err) != fault.Connect && !errors.Is(err, driver.ErrBeforeLogin), retries == 0:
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
