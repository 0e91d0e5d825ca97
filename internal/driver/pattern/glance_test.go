package pattern

import (
	"regexp"
	"testing"
)

func FuzzMayOccurInMissesNoMatch(f *testing.F) {
	for source, text := range map[string]string{
		`Cisco IOS|Nexus`: "Nexus", `^(Acme|Best) OS`: "Best OS", `colou?r`: "color", `[]abc|]xyz`: "|xyz", `\x41BC`: "ABC", `(?i)junos`: "JUNOS", `ab{0}c`: "ac",
	} {
		f.Add(source, text)
	}
	f.Fuzz(func(t *testing.T, source, text string) {
		if re, err := regexp.Compile(source); err == nil && !Lazy(source).MayOccurIn(text) && re.MatchString(text) {
			t.Errorf("%q matches %q", source, text)
		}
	})
}

func TestMayOccurInRulesOut(t *testing.T) {
	if Lazy(`^Cisco IOS(-| XE )?Software|Nexus \d`).MayOccurIn("Arista Software") {
		t.Error("no alternative has its words there")
	}
}
