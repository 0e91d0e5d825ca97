package dialog

import (
	"bytes"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// Credential is what a device may ask for.
type Credential uint8

// The credentials.
const (
	Nothing Credential = iota
	Username
	Password
	NewPassword
	OneTimeCode
)

// A Request is a line that asks for a credential. Banners mention passwords too,
// and a packet may end anywhere in one, so only the usual wordings are Sure.
type Request struct {
	For  Credential
	Sure bool
}

// The words for a name and a password in the languages that AAA servers are set up in.
const (
	usernameWords = `benutzer(?:name|kennung)?|anmeldename|(?:nom d'|nome (?:de |do )?|nombre de )?(?:utilisateur|utente|usu[aá]rio)|identifiant|` +
		`gebruiker(?:snaam)?|användarnamn|bru[gk]ernavn|käyttäjä(?:tunnus|nimi)|u[zż]ytkownik|u[zž]ivatel|kullan[iı]c[iı](?: ad[iı])?|` +
		`логин|имя пользователя|пользователь|用户名|使用者名稱|ユーザー?名|사용자(?: 이름)?`
	passwordWords = `kennwort|passwort|mot de passe|contrase[nñ]a|clave|senha|palavra-passe|wachtwoord|l[oö]senord|passord|adgangskode|` +
		`salasana|has[lł]o|heslo|jelsz[oó]|parola|[sş]ifre|пароль|密码|密碼|口令|パスワード|암호|비밀번호`
)

var (
	usualUsername = pattern.Lazy(`(?i)^>*(?:(?:please )?(?:enter )?(?:your )?(?:login(?: name| as)?|user ?(?:name|id)?)|\S+ login|` + usernameWords + `) *[:：]$`)
	usualPassword = pattern.Lazy(`(?i)^>*(?:(?:please )?(?:enter )?(?:your )?(?:\S+'s |login |user |enable )?pass(?:word|code)(?: for \S+)?|` + passwordWords + `) *[:：]$`)
	otherUsername = pattern.Lazy(`(?i)(?:\b(?:login|logon|user ?(?:name|id)?|account|name)\b|` + usernameWords + `).{0,24}[:：?]$|^(?:login|user(?:name)?) ?>$`)
	otherPassword = pattern.Lazy(`(?i)(?:\b(?:pass(?:word|code|wd|phrase)|secret)\b|` + passwordWords + `).{0,24}[:：?]$|^password ?>$`)
	oneTimeCode   = pattern.Lazy(`(?i)\b(?:(?:verification|authentication|security|token|access) ?code|one[- ]time|t?otp|2fa|mfa|token)\b.{0,24}:$`)

	loginHistory   = pattern.Lazy(`(?i)\b(?:last|failed|previous|successful)\b`)
	passwordChange = pattern.Lazy(`(?i)\b(?:new|old|current|confirm|retype|change|neues?|nouveau|nuev[ao]|nov[ao])\b`)
)

// RequestIn returns what a line asks for.
func (d *Dialog) RequestIn(text []byte) Request {
	// The first cases spare most logins the compiling of any expression.
	is := func(request string) bool { return bytes.EqualFold(text, pattern.View(request)) }
	switch {
	case d.Facts.UsernamePrompts.Match(text):
		return Request{Username, true}
	case d.Facts.PasswordPrompts.Match(text), is("Password:"), len(text) > 0 && is(d.habits.passwordPrompt):
		return Request{Password, true}
	case is("Username:"), is("login:"):
		return Request{Username, true}
	case !EndsLikeRequest(text) && (len(text) > len("username >") || !bytes.HasSuffix(text, []byte(">"))):
		return Request{}
	case bytes.HasSuffix(text, []byte(">")) && !bytes.ContainsAny(text[:1], "LlUuPp"):
		return Request{}
	case usualUsername.Match(text) && !loginHistory.Match(text):
		return Request{Username, true}
	case usualPassword.Match(text):
		return Request{Password, true}
	case otherPassword.Match(text) && passwordChange.Match(text):
		return Request{For: NewPassword}
	case otherPassword.Match(text) && !bytes.Contains(bytes.ToLower(text), []byte("time")):
		return Request{For: Password}
	case oneTimeCode.Match(text):
		return Request{For: OneTimeCode}
	case otherUsername.Match(text) && !loginHistory.Match(text):
		return Request{For: Username}
	}
	return Request{}
}

// EndsLikeRequest reports whether text ends in a colon or a question mark.
func EndsLikeRequest(text []byte) bool {
	return bytes.HasSuffix(text, []byte(":")) || bytes.HasSuffix(text, []byte("?")) || bytes.HasSuffix(text, []byte("："))
}

// Doubt returns the silence that it takes to believe a request.
func (d *Dialog) Doubt(r Request) time.Duration {
	if r.Sure {
		return 0
	}
	return d.Patience()
}
