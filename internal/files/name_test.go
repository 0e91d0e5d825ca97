package files

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestEscape(t *testing.T) {
	for name, want := range map[string]string{
		"sw1.example.com": "sw1.example.com",
		"Büro 2":          "Büro 2",
		"../../etc/x":     "%2E.%2F..%2Fetc%2Fx",
		`C:\x`:            "C%3A%5Cx",
		".git":            "%2Egit",
		"end.":            "end%2E",
		"a%2Fb":           "a%252Fb",
		"two\nlines\xff":  "two%0Alines%FF",
		"NUL":             "%4EUL",
		"com1.lab":        "%63om1.lab",
		"console":         "console",
	} {
		if got := SafeName(name); got != want {
			t.Errorf("Escape(%q) = %q, want %q", name, got, want)
		}
	}
}

func FuzzEscape(f *testing.F) {
	f.Add("..", "")
	f.Add("a/b", "a%2Fb")
	f.Add(strings.Repeat("ü", 200)+"1", strings.Repeat("ü", 200)+"2")
	f.Fuzz(func(t *testing.T, a, b string) {
		got := SafeName(a)
		if !filepath.IsLocal(got) || filepath.Base(got) != got || got[0] == '.' || len(got) > maxNameLen {
			t.Errorf("Escape(%q) = %q", a, got)
		}
		if a != b && got == SafeName(b) {
			t.Errorf("%q and %q share %q", a, b, got)
		}
	})
}
