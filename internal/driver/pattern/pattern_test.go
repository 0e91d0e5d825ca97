package pattern_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/driver/pattern"
)

func TestLinesAgreeWithThePlainExpression(t *testing.T) {
	atoms := strings.Fields(`a b% (?i:A%b) (a|b) (a%|b|é) (%b|) |%b (%a)? (ab)+ b{0,2} %{2} ^ $ . \x{FFFD} é`)
	pieces := []string{"a", "A", "b", "%", "é", "\xff", "\n", "\n"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		var source, text string
		for range 1 + random.IntN(3) {
			source += atoms[random.IntN(len(atoms))]
		}
		for range 30 {
			text += pieces[random.IntN(len(pieces))]
		}
		text += "a"
		var got, want []string
		for _, line := range (pattern.Set{pattern.Lazy(source)}).Lines([]byte(text)) {
			got = append(got, text[line.Start:line.End])
		}
		re := regexp.MustCompile(source)
		for line := range strings.SplitSeq(text, "\n") {
			if re.MatchString(line) {
				want = append(want, line)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("/%s/ in %q: got %q, want %q", source, text, got, want)
		}
	}
}

func TestLinesCrossBlocks(t *testing.T) {
	text := []byte(strings.Repeat("some filler\n%log\n", 20_000))
	if got := len((pattern.Set{pattern.Literal("%log"), pattern.Lazy(`^%`)}).Lines(text)); got != 20_000 {
		t.Errorf("found %d lines", got)
	}
}

func TestReplace(t *testing.T) {
	set := pattern.Set{pattern.Lazy(`^! Time`), pattern.Lazy(`key (\S+)(?: and (\S+))?`), pattern.Lazy(`(?s)BEGIN(.*?)END`)}
	text := []byte("! Time: 1\nkey a and b, key c\nBEGIN\nx\nEND\n")
	for with, want := range map[string]string{"": "key  and  key \nBEGINEND\n", "*": "*\nkey * and * key *\nBEGIN*END\n"} {
		if got := string(set.Replace(text, with)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSameWithout(t *testing.T) {
	set := pattern.Set{pattern.Lazy(`^! Time`), pattern.Lazy(`key (\S+)`), pattern.Lazy(`(?s)BEGIN(.*?)END`)}
	filler, times := strings.Repeat("some filler\n", 7000), strings.Repeat("! Time"+strings.Repeat(" ", 100)+"\n", 800) // each over a block
	texts := []string{
		"", times, filler, times + filler + "! Time: 2", filler + "x", filler + "key a\n" + filler, filler + "key bb\n" + filler,
		"BEGIN\n" + filler + "END\n", "BEGINEND\n",
	}
	for i, a := range texts {
		for j, b := range texts {
			want := slices.Equal(set.Replace([]byte(a), ""), set.Replace([]byte(b), ""))
			if got := set.SameWithout([]byte(a), []byte(b)); got != want {
				t.Errorf("texts %d and %d: got %v", i, j, got)
			}
		}
	}
}
