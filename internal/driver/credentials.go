package driver

import (
	"bytes"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// likelihood is how much a line looks like a request for a credential. Banners
// mention passwords too, and a packet may end anywhere in one.
type likelihood uint8

const (
	not likelihood = iota
	perhaps
	surely
)

var (
	usualUsername = pattern.Lazy(`(?i)^>*(?:(?:please )?(?:enter )?(?:your )?(?:login(?: name| as)?|user ?(?:name|id)?)|\S+ login) ?:$`)
	usualPassword = pattern.Lazy(`(?i)^>*(?:please )?(?:enter )?(?:your )?(?:\S+'s |login |user |enable )?pass(?:word|code)(?: for \S+)? ?:$`)
	otherUsername = pattern.Lazy(`(?i)\b(?:login|logon|user ?(?:name|id)?|account|name)\b.{0,24}[:?]$|^(?:login|user(?:name)?) ?>$`)
	otherPassword = pattern.Lazy(`(?i)\b(?:pass(?:word|code|wd)|secret)\b.{0,24}[:?]$|^password ?>$`)

	loginHistory   = pattern.Lazy(`(?i)\b(?:last|failed|previous|successful)\b`)
	passwordChange = pattern.Lazy(`(?i)\b(?:new|old|current|confirm|retype|change)\b`)
	loginRefused   = pattern.Lazy(`(?i)^\W*(?:error\W+)?(?:(?:local |user )?(?:login|logon|authentication|authorization|access)(?: is| has)? ` +
		`(?:incorrect|invalid|fail|denied|rejected)|(?:bad|invalid|incorrect|wrong) (?:pass|user|login|secret)|permission denied|username or password)`)
)

func (d *Device) asksForUsername(text []byte) likelihood {
	switch {
	case d.platform.Login.Username.Match(text), is(text, "Username:"), is(text, "login:"):
		return surely
	case !endsLikeRequest(text), is(text, "Password:"):
		return not
	case usualUsername.Match(text) && !startsLikeHistory(text):
		return surely
	case usualPassword.Match(text):
		return not
	case otherUsername.Match(text) && !loginHistory.Match(text) && !otherPassword.Match(text):
		return perhaps
	}
	return not
}

func (d *Device) asksForPassword(text []byte) likelihood {
	switch {
	case d.platform.Login.Password.Match(text), is(text, "Password:"):
		return surely
	case !endsLikeRequest(text), is(text, "Username:"), is(text, "login:"):
		return not
	case usualPassword.Match(text):
		return surely
	case usualUsername.Match(text):
		return not
	case otherPassword.Match(text) && !passwordChange.Match(text):
		return perhaps
	}
	return not
}

func asksForNewPassword(text []byte) bool {
	return endsLikeRequest(text) && otherPassword.Match(text) && passwordChange.Match(text)
}

// is spares most logins the compiling of any expression.
func is(text []byte, request string) bool { return bytes.EqualFold(text, view(request)) }

// endsLikeRequest spares the expressions most lines.
func endsLikeRequest(text []byte) bool {
	if len(text) == 0 {
		return false
	}
	last := text[len(text)-1]
	return last == ':' || last == '?' || last == '>' && len(text) <= len("username >")
}

// startsLikeHistory tells "Last login:" from "HOST login:".
func startsLikeHistory(text []byte) bool {
	return len(text) > len("Username:") && loginHistory.Match(text)
}

// pauseFor returns the silence that it takes to believe a request.
func (d *Device) pauseFor(l likelihood) time.Duration {
	if l == surely {
		return 0
	}
	return d.patience()
}
