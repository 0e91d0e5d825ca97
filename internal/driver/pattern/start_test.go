package pattern

import (
	"regexp"
	"testing"
)

func TestTheStartOfALineRulesItOut(t *testing.T) {
	s := startOf(`^(?:no )?(?i:vlan|vrf) `)
	for line, want := range map[string]bool{"VLAN 1": true, "no vrf a": true, "vtp mode": false, "interface": false} {
		if s.allows([]byte(line)) != want {
			t.Errorf("%q: wanted %v", line, want)
		}
	}
}

func FuzzAStartAllowsEveryMatch(f *testing.F) {
	for _, seed := range [][2]string{{`^a|b`, "xb"}, {`^.\s*é?k`, "é k"}, {`^(?i)k+$`, "\u212ak"}, {`^a?`, "xyz"}, {`(?m)^b`, "a\nb"}, {`(?s)^..c`, "\n\xffc"}, {`^.b`, "ab"}} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, source, line string) {
		if re, err := regexp.Compile(source); err == nil && re.MatchString(line) && !startOf(source).allows([]byte(line)) {
			t.Errorf("%q matches %q, which is ruled out", source, line)
		}
	})
}

func TestANeedleIsNotOneCommonByte(t *testing.T) {
	for _, needle := range needlesOf(`(?:wpa-psk|passw(?:ord|d)|auth-(?:md5|sha)) (\S+)`) {
		if len(needle) < minWordNeedle {
			t.Errorf("%q is in most lines", needle)
		}
	}
}

func FuzzFirstWordsMatchAsTheirExpression(f *testing.F) {
	for _, seed := range [][2]string{{"a b", "a \tb c"}, {"a b", "a bc"}, {"a b", "ab"}, {"a b", "a"}, {"a.", " a."}, {"\xff", "\xfe x"}, {"a", "a\vb"}} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, words, line string) {
		if p := FirstWords(words); p != nil && p.MatchString(line) != p.re().MatchString(line) {
			t.Errorf("%q and its expression differ on %q", words, line)
		}
	})
}
