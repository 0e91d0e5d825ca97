package secret_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/text/secret"
)

func TestMask(t *testing.T) {
	var set secret.Set
	set.Add("secret", "ensecret", "retired", "")
	got := set.Mask("a secret, an ensecret, a secretired sec")
	if want := "a ********, an ********, a ******** sec"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnySplitMasksAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(length int) string {
		letters := make([]byte, length)
		for i := range letters {
			letters[i] = "abc"[random.IntN(3)]
		}
		return string(letters)
	}
	for range 2000 {
		var set secret.Set
		set.Add(word(2+random.IntN(3)), word(2+random.IntN(3)))
		text := word(30)
		var out strings.Builder
		writer := set.Writer(&out)
		for rest := text; rest != ""; {
			n := min(len(rest), 1+random.IntN(4))
			if _, err := writer.Write([]byte(rest[:n])); err != nil {
				t.Fatal(err)
			}
			rest = rest[n:]
		}
		if err := writer.Flush(); err != nil {
			t.Fatal(err)
		}
		if want := set.Mask(text); out.String() != want {
			t.Fatalf("%q: got %q, want %q", text, out.String(), want)
		}
	}
}
