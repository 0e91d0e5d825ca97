package driver

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/teltool/teltool/internal/driver/dialog"
)

// An Account is a user name and its secrets.
type Account struct{ Username, Password, Enable string }

// Logins holds what a login may need besides one account.
type Logins struct {
	// Console, unless it is zero, opens a console server that asks before the device does.
	Console Account
	// Accounts, if set, has the account to go on with after a refusal.
	Accounts *Accounts
	// OneTimeCode, if set, is called when a code is asked for.
	OneTimeCode func(ctx context.Context) (string, error)
	CallAnswer  AnswerCaller
	// Hide, if set, is told of each secret that those two return, before it is sent.
	Hide func(secrets ...string)
}

// An AnswerCaller calls a function of login.answers. A nil reply is none. It is no
// part of Interpreter, since a person's session needs no other hook.
type AnswerCaller func(ctx context.Context, hook Hook, question, screen string) (reply *string, err error)

// Accounts is a list of accounts to try in order.
type Accounts struct {
	List    []Account
	Refused *Refusals
}

// Current returns the index of the first account that has not been refused, or -1.
func (a *Accounts) Current() int {
	return slices.IndexFunc(a.List, func(account Account) bool { return !a.Refused.has(account) })
}

// Refusals remembers what one device has refused, so that it is never sent again. The
// zero value is empty, and it is safe for concurrent use.
type Refusals struct{ set sync.Map }

// A refusal is of a password with one name, or with any if the device asked for none.
type refusal struct {
	named              bool
	username, password string
}

// Add notes a refusal.
func (r *Refusals) Add(account Account, named bool) {
	if !named {
		account.Username = ""
	}
	r.set.Store(refusal{named, account.Username, account.Password}, true)
}

func (r *Refusals) has(account Account) bool {
	_, withName := r.set.Load(refusal{true, account.Username, account.Password})
	_, withAny := r.set.Load(refusal{password: account.Password})
	return withName || withAny
}

// noteRefusal tells the list of accounts, if err is the refusal of one.
func (l *login) noteRefusal(err error) (noted bool) {
	if noted = l.options.Accounts != nil && errors.Is(err, ErrPasswordRefused); noted {
		l.options.Accounts.Refused.Add(Account{Username: l.options.Username, Password: l.options.Password}, l.usernames > 0)
	}
	return noted
}

// tryNextAccount follows a refusal after which the device asks again. The login
// fails if no account is left, or if the next one's name can no longer be given.
func (l *login) tryNextAccount(asked dialog.Credential) {
	err, accounts := l.refused(), l.options.Accounts
	if !l.noteRefusal(err) || accounts.Current() < 0 {
		l.Finish(err)
		return
	}
	next := accounts.List[accounts.Current()]
	if asked == dialog.Username {
		l.usernames = 0
	} else if l.usernames > 0 && next.Username != l.options.Username {
		l.Finish(err)
		return
	}
	l.sentPassword = false
	l.options.Username, l.options.Password, l.options.Enable = next.Username, next.Password, next.Enable
	l.hide(next.Password, next.Enable)
}
