package link

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/totp"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/secret"
)

// errTOTPSecret quotes nothing, since the text may be a secret with one wrong letter.
var errTOTPSecret = errors.New("a TOTP secret is in base32, or is an otpauth://totp/ URL with 6 to 8 digits")

// TOTP returns a source of the codes of RFC 6238, for a secret as an authenticator app takes it.
func TOTP(text string) (func(context.Context) (string, error), error) {
	generate, err := parseTOTP(text)
	if err != nil {
		return nil, err
	}
	return func(context.Context) (string, error) { return generate(time.Now()) }, nil
}

func parseTOTP(text string) (func(time.Time) (string, error), error) {
	options := totp.ValidateOpts{Period: 30, Digits: otp.DigitsSix}
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "otpauth:") {
		key, err := otp.NewKeyFromURL(text)
		if err != nil || key.Type() != "totp" || key.Digits() < otp.DigitsSix || key.Digits() > otp.DigitsEight || key.Algorithm() == otp.AlgorithmMD5 {
			return nil, errTOTPSecret
		}
		text, options = key.Secret(), totp.ValidateOpts{Period: uint(key.Period()), Digits: key.Digits(), Algorithm: key.Algorithm()}
	}
	text = strings.ReplaceAll(text, " ", "")
	generate := func(now time.Time) (string, error) { return totp.GenerateCodeCustom(text, now, options) }
	if _, err := generate(time.Unix(0, 0)); err != nil || text == "" {
		return nil, errTOTPSecret
	}
	return generate, nil
}

// sshCodes gives one-time codes to the login of the ssh transport.
type sshCodes struct {
	source  func(context.Context) (string, error)
	secrets *secret.Set
}

// AskedBy implements transport.Codes.
func (sshCodes) AskedBy(question string) bool { return driver.AsksForCode(question) }

// Next implements transport.Codes.
func (c sshCodes) Next(ctx context.Context) (string, error) {
	code, err := c.source(ctx)
	if c.secrets.Add(code); err == nil && code == "" {
		err = fault.Errorf(fault.Auth, "the one-time code is empty")
	}
	return code, err
}
