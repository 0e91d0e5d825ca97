package grid

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/teltool/teltool/internal/text/vt"
)

func shown(g *Grid) string { return strings.TrimRight(strings.Join(g.Lines(), "|"), "|") }

func TestDraw(t *testing.T) {
	for _, c := range []struct{ name, sent, want string }{
		{"fields", "\x1b[2;1Ha\x1b[2;5Hb", "|a   b"},
		{"scrolling", "1\r\n2\r\n3\r\n4\r\n5", "2|3|4|5"},
		{"a region taller than the screen", "a\x1b[1;99r\x1b[Lb", "b|a"},
		{"a region wider than the screen", "a\x1b[?69h\x1b[1;99s\x1b[@b", "ba"},
		{"huge counts", "a\x1b[999999999I\x1b[999999999Z\x1b[999999999S\x1b[Hb\x1b[999999999b", "bbbbbbbbbb|b"},
		{"saved cursor", "a\x1b[s\x1b[3;3Hb\x1b[uc", "ac||  b"},
		{"next line", "a\x1bEb", "a|b"},
		{"line drawing", "\x1b(0lqk\x1b(Bq", "┌─┐q"},
		{"wide characters", "日本\x1b[1;6Hx", "日本 x"},
		{"not UTF-8", "a\x90\x9b\xfcb", "a���b"},
		{"queries", "a\x1b[c\x1b[5n\x1b]11;?\ab", "ab"},
	} {
		whole, split := New(10, 4), New(10, 4)
		whole.Draw([]byte(c.sent))
		for _, b := range []byte(c.sent) {
			split.Draw([]byte{b})
		}
		if shown(whole) != c.want || shown(split) != c.want {
			t.Errorf("%s: got %q, and byte by byte %q; want %q", c.name, shown(whole), shown(split), c.want)
		}
	}
}

func TestQueriedPositions(t *testing.T) {
	got := New(10, 4).Draw([]byte("ab\x1b[6n\x1b7\x1b[999;999H\x1b[6n\x1b8"))
	if want := []vt.Position{{Row: 1, Col: 3}, {Row: 4, Col: 10}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHighlights(t *testing.T) {
	const blueWindow, reversedWindow = "\x1b[44m\x1b[2J", "\x1b[7m" + "title                         "
	for _, c := range []struct {
		sent string
		want []Highlight
	}{
		{"one\r\n \x1b[7m two \x1b[m x\x1b[7my", []Highlight{{2, 3, "two"}, {2, 9, "y"}}},
		{"\x1b[1;31mbold and red", nil},
		{blueWindow + "one\r\n\x1b[41mtwo\x1b[44m\r\nthree", []Highlight{{2, 1, "two"}}},
		{reversedWindow + "  \x1b[mtwo\x1b[7m" + strings.Repeat(" ", 35), []Highlight{{4, 3, "two"}}},
	} {
		g := New(10, 12)
		if g.Draw([]byte(c.sent)); !slices.Equal(g.Highlights(), c.want) {
			t.Errorf("%q: got %v, want %v", c.sent, g.Highlights(), c.want)
		}
	}
}

// checkSurvives draws a stream, after which a reset must give a screen that works.
func checkSurvives(t interface{ Fatalf(string, ...any) }, stream []byte) {
	g := New(10, 4)
	g.Draw(stream)
	g.Highlights()
	if g.Draw([]byte("\x18\x1b\\\x1bc\x1b[Hok")); shown(g) != "ok" {
		t.Fatalf("after %q and a reset, the screen is %q", stream, shown(g))
	}
}

func TestNoOutputBreaksIt(t *testing.T) {
	sequence := rapid.StringMatching(`\x1b\[\??([0-9]{1,3}|69|6|1049|99999999999999999999)?(;[0-9]{1,2})?[@-~]|\x1b[ -~]|[\x00-\x1f]|[a日é\x{301}]{1,12}`)
	rapid.Check(t, func(t *rapid.T) {
		checkSurvives(t, []byte(strings.Join(rapid.SliceOfN(sequence, 0, 60).Draw(t, "stream"), "")))
	})
}

func FuzzDraw(f *testing.F) {
	f.Add([]byte("a\x1b[1;99r\x1b[L\x1b[?69h\x1b[2;99s日\x1b[9P"))
	f.Fuzz(func(t *testing.T, stream []byte) { checkSurvives(t, stream) })
}

func BenchmarkDraw(b *testing.B) {
	g, page := New(80, 24), []byte("\x1b[H"+strings.Repeat("\x1b[7m Port 7 \x1b[m   100 Full   Enabled   uplink to rack 7\x1b[K\r\n", 23))
	b.SetBytes(int64(len(page)))
	for b.Loop() {
		g.Draw(page)
	}
}
