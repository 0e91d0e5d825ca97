package foreign

import (
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/platform"
)

// The readers are tested on whole files, in package inventory.

func TestEveryPlatformNameLeadsToAPlatform(t *testing.T) {
	for line := range strings.Lines(strings.TrimSpace(platformNames)) {
		names := strings.Fields(line)
		want, err := platform.Resolve(names[0])
		if err != nil {
			t.Error(err)
		}
		for _, name := range names[1:] {
			if got, err := platform.Resolve(name); err == nil && got != want {
				t.Errorf("%s is listed for %s, but %s answers to it", name, want, got)
			}
		}
	}
}

func TestHostPatterns(t *testing.T) {
	for pattern, want := range map[string]string{
		"sw[08:10]":          "sw08 sw09 sw10",
		"[a:b][1:5:4].x:24":  "a1.x a5.x b1.x b5.x 24",
		"sw[:1]":             "sw0 sw1",
		"2001:db8::1":        "2001:db8::1",
		"[2001:db8::1]:2001": "2001:db8::1 2001",
		"sw[01:100]":         "",
		"sw[2:1]":            "",
		"sw[1:2:0]":          "",
	} {
		names, port, err := expandHostPattern(pattern)
		if got := strings.TrimSpace(strings.Join(append(names, port), " ")); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", pattern, got, err, want)
		}
	}
}

func FuzzTclWordsSurviveEscaping(f *testing.F) {
	for _, word := range []string{"a b", "{a", `"a`, "$env(A)", "#", `a\`} {
		f.Add(word)
	}
	f.Fuzz(func(t *testing.T, word string) {
		getenv := func(string) string { return "x" }
		if words, err := splitTcl(word, getenv); err != nil && words != nil {
			t.Errorf("got both %q and %v", words, err)
		}
		escaped := []byte("add a")
		for _, c := range []byte(word) {
			escaped = append(escaped, '\\', c)
		}
		if words, err := splitTcl(string(escaped), getenv); err != nil || !slices.Equal(words, []string{"add", "a" + word}) {
			t.Errorf("got %q, %v", words, err)
		}
	})
}
