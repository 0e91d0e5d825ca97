package config

import (
	"strings"
	"testing"
)

func FuzzLongestLine(f *testing.F) {
	f.Add("a\nbbbbb\n\nccc\nddddddd\ne\n", uint8(2))
	f.Add("no line end", uint8(0))
	f.Add("a\nb\n", uint8(9))
	f.Fuzz(func(t *testing.T, text string, atLeast uint8) {
		want := int(atLeast)
		for line := range strings.SplitSeq(text, "\n") {
			want = max(want, len(line))
		}
		if got := longestLine(text, int(atLeast)); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	})
}
