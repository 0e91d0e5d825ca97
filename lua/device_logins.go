package lua

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// logins make the further sessions of one change. It implements rollout.Sessions.
type logins struct {
	run           *run
	first, second *device
	old, changed  link.Account // before the change, and after it
	console       bool
	refused       bool // the device has refused the changed account
	loggedOut     bool // the first session is at a console's login prompt
}

func newLogins(d *device, r *run, given options) *logins {
	l := &logins{run: r, first: d, old: d.account}
	l.old.Username, l.old.Password, l.old.Enable = d.Account().Username, d.Account().Password, d.Account().Enable // It may be a fallback.
	l.changed = l.old
	l.changed.Fallbacks = nil // They would hide a lockout.
	l.changed.Password = cmp.Or(given.string("new_password", ""), l.old.Password)
	l.changed.Enable = cmp.Or(given.string("new_enable", ""), l.old.Enable)
	d.Hide(l.changed.Password, l.changed.Enable)
	d.Link.Hide(l.changed.Password, l.changed.Enable)
	l.console = given.bool("on_console", d.WasWoken() || d.account.Console != driver.Account{} || d.Link.Client.Options().Serial.Enabled)
	return l
}

// IsConsole implements rollout.Sessions.
func (l *logins) IsConsole() bool { return l.console }

// Second implements rollout.Sessions.
func (l *logins) Second(ctx context.Context) (*driver.Device, error) {
	second := &device{destination: l.first.destination}
	second.object = newObject(second)
	if err := l.noteRefusal(second.connect(ctx, l.run, l.changed)); err != nil {
		return nil, err
	}
	l.second = second
	return second.Device.Device, nil
}

func (l *logins) noteRefusal(err error) error {
	l.refused = l.refused || fault.KindOf(err) == fault.Auth
	return err
}

func (l *logins) closeSecond(ctx context.Context) {
	if l.second != nil {
		l.second.Logout(ctx)
		l.second.session.close()
	}
}

// Again implements rollout.Sessions. An account that was refused is not tried again.
func (l *logins) Again(ctx context.Context, recovering bool) (*driver.Device, error) {
	err := fault.Errorf(fault.Auth, "the device has refused the login")
	if !l.refused {
		err = l.noteRefusal(l.logInAgain(ctx, l.changed, recovering))
	}
	if recovering && l.refused && (l.old.Password != l.changed.Password || l.old.Enable != l.changed.Enable) {
		err = l.logInAgain(ctx, l.old, true)
	}
	return l.first.Device.Device, err
}

func (l *logins) logInAgain(ctx context.Context, account link.Account, recovering bool) error {
	d := l.first
	if l.console {
		if err := l.logInOnConsole(ctx, account); err == nil || d.destination == nil || fault.KindOf(err) == fault.Auth ||
			!recovering && fault.KindOf(err) != fault.Closed { // Some console servers hang up at a logout.
			return err
		}
	}
	if d.destination == nil {
		return errors.New("its session has ended, and the script made that itself")
	}
	d.session.close()
	old := d.session
	d.session = nil
	err := d.connect(ctx, l.run, account)
	d.session = cmp.Or(d.session, old)
	return err
}

func (l *logins) logInOnConsole(ctx context.Context, account link.Account) error {
	d := l.first
	if !l.loggedOut {
		if err := d.LeaveConsole(ctx); err != nil {
			return err
		}
	}
	onPort := account
	onPort.Console = driver.Account{} // The console server has let us in already.
	again, err := d.Link.LogIn(ctx, d.withHooks(l.run, onPort, d.session.label))
	if l.loggedOut = err != nil; err == nil {
		d.account = account
		d.adopt(l.run, again, d.session.label)
	}
	return err
}

// verify calls tests with the fresh login, which device.open also returns to them. They fail
// if they raise an error or return false, or if a call of test does.
func (l *logins) verify(ctx context.Context, tests *glua.LFunction) error {
	r, lent := l.run, *cmp.Or(l.second, l.first)
	lent.borrowed = true
	lent.object = newObject(&lent)
	var earlier int
	r.report(func(result *Result) { earlier = len(result.Tests) })

	var returned glua.LValue
	err := r.vm.Do(ctx, func(L *glua.LState) {
		caller := lent.session.waiting // On a console, that is the change itself.
		lent.session.waiting, r.lent = nil, &lent
		defer func() { lent.session.waiting, r.lent = caller, nil }()
		returned = vm.Call(L, tests, lent.object)
	})
	if err != nil { // As it is, a script's own error would be raised again without the change's fields.
		return fault.Errorf(fault.KindOf(err), "%s", err.Error())
	}
	r.report(func(result *Result) {
		if at := slices.IndexFunc(result.Tests[earlier:], func(t TestResult) bool { return t.Failure != nil }); at >= 0 {
			failed := result.Tests[earlier+at]
			// The test's own result has the whole message. Here, a long one would bury what the rollback did.
			message, _, more := strings.Cut(failed.Failure.Message, "\n")
			if more {
				message += " …"
			}
			err = fault.Errorf(fault.Kind(failed.Failure.Kind), "%s: %s", failed.Name, message)
		}
	})
	if err == nil && returned == glua.LFalse {
		return errors.New("they returned false")
	}
	return err
}

// lentFor returns the fresh login of a change that is being verified, if it is what a script asks for.
func (r *run) lentFor(to *destination) *device {
	if d := r.lent; d != nil && d.destination != nil &&
		d.destination.host == to.host && d.destination.port == to.port && d.destination.account.Username == to.account.Username {
		return d
	}
	return nil
}

// asFunction returns a function that runs the script in the caller's VM, and lets it require the files beside it.
func (s *Script) asFunction() glua.LValue {
	return vm.NewFunction(s.name, func(L *glua.LState) int {
		host := vm.Of(L).Host()
		defer func(dir string) { host.Dir = dir }(host.Dir)
		host.Dir = filepath.Dir(s.name)
		return vm.Return(L, vm.Call(L, s.chunk.Load(L), vm.ValuesFrom(L, 1)...))
	})
}
