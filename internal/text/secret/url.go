package secret

import (
	"regexp"
	"strings"
	"sync"
)

// loginInURL runs to the last @, since a password may hold one.
var loginInURL = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)(^[^\s:/@]*:|://[^\s:/@]*:)(?:[^/].*|/[^/].*|/)@`)
})

// MaskLogin hides the password in telnet://USER:PASSWORD@HOST, and in USER:PASSWORD@HOST.
func MaskLogin(text string) string {
	if !strings.Contains(text, "@") { // which spares most runs the compiling
		return text
	}
	return loginInURL().ReplaceAllString(text, "${1}"+Mask+"@")
}
