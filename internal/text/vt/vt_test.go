package vt_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/text/vt"
)

func erasure(back, spaces, backAgain int) string {
	return strings.Repeat("\b", back) + strings.Repeat(" ", spaces) + strings.Repeat("\b", backAgain)
}

var streams = []struct{ name, sent, filtered, shown string }{
	{"line ends", "a\r\nb\r\r\nc\n\rd\r\x00\ne", "a\nb\nc\n\rd\ne", "a\nb\nc\nd\ne"},
	{"trailing spaces", "a  \r\nb \r\x00\r\n", "a  \nb \n", "a  \nb \n"},
	{"colour", "\x1b7\x1b[1;32msw1#\x1b[0m\x1b(B\x1b[?25h", "sw1#", "sw1#"},
	{"title", "\x1b]0;me@box\amy$ \x1b]2;x\x1b\\", "my$ ", "my$ "},
	{"unended title", "\x1b]0;lost\r\nkept", "\nkept", "\nkept"},
	{"overwritten", "50%\r100%\r\n", "50%\r100%\n", "100%\n"},
	{"erased", "more" + erasure(4, 4, 4) + "!\r\n", "more" + erasure(4, 4, 4) + "!\n", "!\n"},
	{"erased by escapes", "wait\r\x1b[Kok\r\nwait\x1b[2K\x1b[1Gok", "wait\rok\nwaitok", "ok\nok"},
	{"not UTF-8", "B\xfcro \xbb\xfa\xff\x9b1m\x03\t.\r\n", "B\xfcro \xbb\xfa\xff\x9b1m\x03\t.\n", "B\xfcro \xbb\xfa\xff\x9b1m\x03\t.\n"},
	{"wide characters", "aéb\b\b⛔\r\n", "aéb\b\b⛔\n", "a⛔b\n"},
	{"addressed", "\x1b[24;1Hsw# \x1b[24;5Hs\x1b[24;5H\x1b[24;6Hh\x1b[24;0H\x1bEout", "sw# shout", "sw# sh\nout"},
	{"another row", "\x1b[3;1Hone\x1b[5;3Htwo", "onetwo", "one\n  two"},
	{"parked", "sw# \x1b7\x1b[999;999H\x1b8", "sw# ", "sw# "},
	{"up and down", "one\r\ntwo\x1b[A!\r\n\x1b[3C?", "one\ntwo!\n?", "one!\ntwo?"},
	{"cleared", "\x1b[24;1HPress any key\x1b[2J\x1b[24;1HName: ", "Press any keyName: ", "Press any key\nName: "},
	{"deleted", "abcd\x1b[3D\x1b[2P", "abcd", "ad"},
}

func filter(parts ...[]byte) string {
	var f vt.Filter
	var text []byte
	for _, part := range parts {
		text = f.Append(text, part)
	}
	return string(f.Flush(text))
}

func render(parts ...[]byte) (text, replies string) {
	screen := vt.NewScreen(80, 24)
	for _, part := range parts {
		replies += string(screen.Render(part))
	}
	return string(screen.Text()), replies
}

func TestStreams(t *testing.T) {
	for _, stream := range streams {
		if got := filter([]byte(stream.sent)); got != stream.filtered {
			t.Errorf("%s: filtered to %q, want %q", stream.name, got, stream.filtered)
		}
		if got, _ := render([]byte(stream.sent)); got != stream.shown {
			t.Errorf("%s: shown as %q, want %q", stream.name, got, stream.shown)
		}
	}
}

func TestQueriesAreAnswered(t *testing.T) {
	_, got := render([]byte("a\r\nbc\x1b[6n\x1b[999;999H\x1b[6n\x1b[5n\x1b[c"))
	if want := "\x1b[2;3R\x1b[24;80R\x1b[0n\x1b[?1;2c"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestARetractedPagerLeavesNoTrace(t *testing.T) {
	for _, erased := range []string{
		"", "\r\n", " \r\n", "\r", "\r\x1b[K", erasure(9, 8, 9), erasure(9, 9, 9), " " + erasure(10, 10, 10),
		"\r\n\x1b[A\x1b[K", " \n\r\x1b[1A\x1b[9C\r          \r",
		"\r         \r", " or (q)uit\r\x1b[K", "\x1b[42D" + strings.Repeat(" ", 42) + "\x1b[42D",
	} {
		screen := vt.NewScreen(80, 24)
		screen.Render([]byte("one\r\n --More--"))
		screen.Retract(len(screen.Lines()), func([]byte) bool { return false })
		screen.Render([]byte(erased + " !\r\n\r\n"))
		if got := string(screen.Text()); got != "one\n !\n\n" {
			t.Errorf("after %q: got %q", erased, got)
		}
	}
}

func TestTakenTextIsNeverWrittenAgain(t *testing.T) {
	for _, size := range []int{10, 100_000} {
		screen := vt.NewScreen(80, 24)
		want := strings.Repeat("x", size) + "\n"
		screen.Render([]byte(want + "sw#"))
		taken := screen.Take(screen.Lines())
		screen.Render([]byte("\x1b[A\rother text"))
		if taken != want || string(screen.Text()) != "other text" {
			t.Errorf("size %d: took %.20q, left %.20q", size, taken, screen.Text())
		}
	}
}

func checkSplit(t *testing.T, stream []byte, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	var parts [][]byte
	for rest := stream; len(rest) > 0; {
		n := min(len(rest), 1+random.IntN(12))
		parts, rest = append(parts, rest[:n]), rest[n:]
	}
	if whole, split := filter(stream), filter(parts...); whole != split {
		t.Fatalf("%q filters to %q, but split to %q", stream, whole, split)
	}
	whole, wholeReplies := render(stream)
	if split, replies := render(parts...); whole != split || wholeReplies != replies {
		t.Fatalf("%q shows %q %q, but split %q %q", stream, whole, wholeReplies, split, replies)
	}
}

func TestAnySplitRendersAlike(t *testing.T) {
	pieces := strings.Split("a|long plain text| |é|\xff|\r|\n|\r\n|\b|\x00|\t|\x1b|[|]|2|;|A|B|C|D|H|K|1K|P|6n|\a|\x1b[|\x1b7|\x1b8", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(5000) {
		var stream []byte
		for range random.IntN(40) {
			stream = append(stream, pieces[random.IntN(len(pieces))]...)
		}
		checkSplit(t, stream, seed)
	}
}

func FuzzAnySplitRendersAlike(f *testing.F) {
	for seed, stream := range streams {
		f.Add([]byte(stream.sent), uint64(seed))
	}
	f.Fuzz(checkSplit)
}

var configuration = bytes.Repeat([]byte("interface GigabitEthernet1/0/7\r\n description rack 7\r\n!\r\n"), 1000)

func BenchmarkScreen(b *testing.B) {
	screen := vt.NewScreen(80, 24)
	b.SetBytes(int64(len(configuration)))
	for b.Loop() {
		screen.Render(configuration)
		screen.Discard(len(screen.Lines()))
	}
}

func BenchmarkFilter(b *testing.B) {
	var f vt.Filter
	var text []byte
	b.SetBytes(int64(len(configuration)))
	for b.Loop() {
		text = f.Append(text[:0], configuration)
	}
}
