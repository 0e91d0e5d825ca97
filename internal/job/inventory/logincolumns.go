package inventory

import "strings"

// The columns of the logins besides the device's own. Those of a fallback account
// are numbered from 1, as in fallback.1.password.
const (
	consolePrefix   = "console."
	fallbackPrefix  = "fallback."
	otpSecretColumn = "otp.secret"
)

// isLoginSecret reports whether a column holds a secret of those logins. Such a
// column is no variable of the device.
func isLoginSecret(column string) bool {
	return column == consolePrefix+"password" || column == otpSecretColumn ||
		strings.HasPrefix(column, fallbackPrefix) && (strings.HasSuffix(column, ".password") || strings.HasSuffix(column, ".enable"))
}
