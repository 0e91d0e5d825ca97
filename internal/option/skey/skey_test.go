package skey

import (
	"strings"
	"testing"
)

func TestValuesOfTheStandard(t *testing.T) {
	for _, test := range []struct{ challenge, passphrase, want string }{
		{"0 TeSt", "This is a test.", "INCH SEA ANNE LONG AHEM TOUR"},
		{"1 TeSt", "This is a test.", "EASE OIL FUM CURE AWRY AVIS"},
		{"otp-md5 99 TeSt", "This is a test.", "BAIL TUFT BITS GANG CHEF THY"},
		{"md5 0 alpha1", "AbCdEfGhIjK", "FULL PEW DOWN ONCE MORT ARC"},
		{"md4 0 TeSt", "This is a test.", "ROME MUG FRED SCAN LIVE LACE"},
		{"otp-md4 99 TeSt", "This is a test.", "NOTE OUT IBIS SINK NAVE MODE"},
		{"sha1 0 TeSt", "This is a test.", "MILT VARY MAST OK SEES WENT"},
		{"OTP-SHA1 99 TeSt", "This is a test.", "GAFF WAIT SKID GIG SKY EYED"},
	} {
		challenge, err := ParseChallenge(strings.Fields(test.challenge)...)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := challenge.Respond(test.passphrase); got != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.challenge, got, err, test.want)
		}
	}
}

func TestBadChallenges(t *testing.T) {
	for challenge, want := range map[string]string{
		"99":                  "SEQUENCE SEED",
		"sha2 1 a":            `did you mean "sha1"`,
		"-1 a":                "sequence",
		"100000 a":            "sequence",
		"1 a_b":               "seed",
		"1 abcdefghijklmnopq": "seed",
	} {
		if _, err := ParseChallenge(strings.Fields(challenge)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", challenge, err, want)
		}
	}
}

func FuzzChallenge(f *testing.F) {
	f.Add("otp-md5 99 ke1234", "phrase")
	f.Add("0 a", "")
	f.Fuzz(func(t *testing.T, text, passphrase string) {
		challenge, err := ParseChallenge(strings.Fields(text)...)
		if err != nil {
			return
		}
		response, err := challenge.Respond(passphrase)
		if (err != nil) != (passphrase == "") || err == nil && len(strings.Fields(response)) != 6 {
			t.Errorf("got %q, %v", response, err)
		}
	})
}
