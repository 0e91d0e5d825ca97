package link

import (
	"strings"
	"testing"
	"time"
)

// rfcSecret is the SHA-1 key in appendix B of RFC 6238.
const rfcSecret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"

func TestTOTP(t *testing.T) {
	for text, want := range map[string]string{
		rfcSecret: "081804",
		"gezd gnbv gy3t qojq gezd gnbv gy3t qojq":         "081804",
		"otpauth://totp/ops?digits=8&secret=" + rfcSecret: "07081804",
		"otpauth://hotp/ops?secret=" + rfcSecret:          "",
		"otpauth://totp/ops":                              "",
		"not base32!":                                     "",
	} {
		var got string
		generate, err := parseTOTP(text)
		if err == nil {
			got, err = generate(time.Unix(1111111109, 0))
		}
		if got != want || (err == nil) != (want != "") || err != nil && strings.Contains(err.Error(), text) {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func FuzzTOTP(f *testing.F) {
	f.Add("otpauth://totp/ops?digits=8&period=0&algorithm=SHA256&secret=" + rfcSecret)
	f.Fuzz(func(t *testing.T, text string) {
		if generate, err := parseTOTP(text); err == nil {
			if code, err := generate(time.Unix(59, 0)); err != nil || len(code) < 6 {
				t.Errorf("got %q, %v", code, err)
			}
		}
	})
}
