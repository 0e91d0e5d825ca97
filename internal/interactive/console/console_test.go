package console

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/conn/client"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newLineHandler(forward ...byte) *keyHandler {
	t := &keyHandler{terminal: true}
	t.setInput(client.Input{Edit: true, Echo: true, Enter: "\r\n", Keys: client.UsualKeys(), Forward: forward})
	return t
}

func (t *keyHandler) types(keys string) {
	for _, key := range []byte(keys) {
		t.press(key)
	}
}

func TestErasingRubsOutWhatWasDrawn(t *testing.T) {
	for keys, columns := range map[string]int{"a": 1, "é": 1, "中": 2, "\x02": 2, "\t": 5} {
		h := newLineHandler()
		h.follow([]byte("motd\r\nr1>"))
		h.types(keys + "\x7f\x7f\r")
		if got := strings.Count(string(h.echo), "\b \b"); got != columns || string(h.data) != "\r\n" {
			t.Errorf("%q: %d columns were rubbed out, want %d; sent %q", keys, got, columns, h.data)
		}
	}
}

func TestALineIsSentEarly(t *testing.T) {
	long := strings.Repeat("x", maxLine)
	for keys, want := range map[string]string{"ab?c": "ab?", "ab\x04c": "ab", long + "y": long} {
		h := newLineHandler('?')
		if h.types(keys); string(h.data) != want {
			t.Errorf("%.9q sent %.9q, want %.9q", keys, h.data, want)
		}
	}
}

func TestAPipedLineHasALimit(t *testing.T) {
	c := New(strings.NewReader(strings.Repeat("x", 3*maxLine)+"\nnext\r\nlast"), io.Discard, io.Discard)
	for _, want := range []struct {
		line string
		err  error
	}{{"", ErrLineTooLong}, {"next", nil}, {"last", nil}, {"", io.EOF}} {
		if line, err := c.ReadLine(context.Background(), ""); line != want.line || !errors.Is(err, want.err) {
			t.Errorf("read %.9q (%v), want %v", line, err, want)
		}
	}
}

func FuzzLineEndsAreTheSameForAnySplit(f *testing.F) {
	f.Add([]byte("a\r\nb\r\x00c\n\r\r\x00\x00\r"), 2)
	f.Fuzz(func(t *testing.T, data []byte, at int) {
		at = min(max(at, 0), len(data))
		for _, style := range []lineStyle{asSent, toCRLF, toLF} {
			var whole, split lineEnds
			want := string(whole.fit(data, style)) + string(whole.flush())
			got := string(split.fit(data[:at], style))
			if got += string(split.fit(data[at:], style)) + string(split.flush()); got != want {
				t.Errorf("style %d: %q, but whole %q", style, got, want)
			}
		}
	})
}

func FuzzTypist(f *testing.F) {
	f.Add("a\t\xe4\xb8\x7f\x17 b\x12\x16\x15\x05\x15\r\n", "\r\b")
	f.Fuzz(func(t *testing.T, keys, output string) {
		h := newLineHandler()
		h.types(keys)
		h.follow([]byte(output))
		h.types(keys + "x\x15")
		if len(h.line) > 0 || len(h.columns) > 0 {
			t.Errorf("%q is left after the kill key", h.line)
		}
	})
}
