package printable

import (
	"strings"
	"testing"
)

var samples = map[string]string{
	"plain\ttext\n":         "plain\ttext\n",
	"one\r\ntwo\rthree\r":   "one\ntwo\\rthree\\r",
	"\x1b]0;title\a\x7f":    `\x1b]0;title\x07\x7f`,
	"\x9b2J \u009b2J":       `\x9b2J \u009b2J`,
	"B\xfcro Büro ⛔":        "B\xfcro Büro ⛔",
	"invoice\u202efdp.exe":  `invoice\u202efdp.exe`,
	"cut short \xe2\x9b":    "cut short \xe2\\x9b",
	"nothing\x00 to\b hide": `nothing\x00 to\x08 hide`,
}

func TestText(t *testing.T) {
	for text, want := range samples {
		if got := Text(text); got != want {
			t.Errorf("Text(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestLine(t *testing.T) {
	if got, want := Line("a\tb\r\nc"), `a\tb\r\nc`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzWriterEqualsText(f *testing.F) {
	for text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var got strings.Builder
		w := NewWriter(&got)
		for i := range len(text) {
			if _, err := w.Write([]byte{text[i]}); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Flush(); err != nil || got.String() != Text(text) {
			t.Errorf("a byte at a time, %q gave %q, %v; want %q", text, got.String(), err, Text(text))
		}
	})
}
