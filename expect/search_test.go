package expect

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestEachMatchEqualsAFreshSearch(t *testing.T) {
	atoms := strings.Fields(`a b ab c # \n \s \S+ .* (?s:.*) [^a] (a|\n) (b)? \b \B ^ $ (?m:^) (?m:$) (^|\n) \s* \n{2} é`)
	pieces := []string{"a", "b", "c", "#", " ", "\n", "é", "filler filler\n", strings.Repeat("-", 300), strings.Repeat("-\n", 150)}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var all searches
		var fresh []*regexp.Regexp
		for range 1 + random.IntN(3) {
			var source, literal string
			for range 2 + random.IntN(4) {
				source += atoms[random.IntN(len(atoms))]
				literal += pieces[random.IntN(7)]
			}
			pattern := Regexp(regexp.MustCompile(source))
			if random.IntN(4) == 0 {
				pattern, source = Literal(literal), regexp.QuoteMeta(literal)
			}
			all, fresh = append(all, search{pattern: pattern}), append(fresh, regexp.MustCompile(source))
		}
		var stream []byte
		for range 25 {
			stream = append(stream, pieces[random.IntN(len(pieces))]...)
		}
		for end := 0; end < len(stream); {
			end = min(len(stream), end+1+random.IntN(1<<random.IntN(10)))
			wantIndex, want := freshSearch(fresh, stream[:end])
			index, found, behind := all.first(stream[:end], false)
			if !behind && (index != wantIndex || !slices.Equal(found, want)) {
				t.Fatalf("%q in %q: got %d %v, want %d %v", fresh, stream[:end], index, found, wantIndex, want)
			}
			if found != nil {
				break
			}
		}
	}
}

func freshSearch(patterns []*regexp.Regexp, text []byte) (index int, first []int) {
	for i, re := range patterns {
		if found := re.FindSubmatchIndex(text); found != nil && (first == nil || found[0] < first[0]) {
			index, first = i, found
		}
	}
	return index, first
}

func TestTheTextSearchedIsLinear(t *testing.T) {
	for _, line := range []string{"no line ends ", "short lines\n"} {
		for _, source := range []string{`#$`, `(?s)x.*#`, `\n#\s*$`} {
			s := search{pattern: Regexp(regexp.MustCompile(source))}
			text, cost := bytes.Repeat([]byte(line), 20_000), 0
			for end := 1000; end < len(text); end += 1000 {
				if s.due(text[:end]) {
					cost += end - s.from
					s.find(text[:end])
				}
			}
			if cost > 3*len(text) {
				t.Errorf("/%s/ searched %d bytes of %d in %q", source, cost, len(text), line)
			}
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	text := bytes.Repeat([]byte("interface GigabitEthernet1/0/7\n description rack 7\n!\n"), 20_000)
	for name, pattern := range map[string]Pattern{
		"literal":  Literal("sw1#"),
		"prompt":   Regexp(regexp.MustCompile(`\S+[>#] ?$`)),
		"in line":  Regexp(regexp.MustCompile(`[Ee]rror \d+`)),
		"spanning": Regexp(regexp.MustCompile(`(?s)begin.*end`)),
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				all := searches{{pattern: pattern}}
				for end := 0; end < len(text); end += largeBuffer {
					all.first(text[:end], false)
				}
			}
		})
	}
}
