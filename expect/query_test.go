package expect_test

import (
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/expect"
)

func TestQueries(t *testing.T) {
	const measure = "\x1b7\x1b[999;999H\x1b[6n\x1b8"
	terminal := expect.Options{Cols: 80, Rows: 24}
	for _, c := range []struct {
		name    string
		options expect.Options
		sent    []string
		want    string // after the x that is typed first
	}{
		{"the size", terminal, []string{measure + "\r\n"}, "\x1b[24;80R"},
		{"the size by moves", terminal, []string{"\x1b[9999B\x1b[9999C\x1b[6n"}, "\x1b[24;80R"},
		{"after a prompt", terminal, []string{"\r\n/ # \x1b[6n"}, "\x1b[24;5R"},
		{"on a screen", expect.Options{Screen: true}, []string{"\r\n/ # \x1b[6n"}, "\x1b[2;5R"},
		{"the type", terminal, []string{"\x1bZ"}, "\x1b[?1;2c"},
		{"a peer that has gone on", terminal, []string{"/ # \x1b[6n", "sleep 9\r\n"}, ""},
		{"raw", expect.Options{Raw: true, Screen: true}, []string{measure}, ""},
		{"no terminal", expect.Options{}, []string{measure}, ""},
	} {
		synctest.Test(t, func(t *testing.T) {
			s, peer := piped(t, c.options)
			received := make(chan []byte)
			go func() { all, _ := io.ReadAll(peer); received <- all }()
			go trickle(peer, time.Millisecond, c.sent...)
			_, err := s.Batch(t.Context(), expect.Step{Send: "x", Cases: []expect.Case{{Pattern: expect.Timeout()}}})
			_ = s.Close()
			if got := string(<-received); got != "x"+c.want || err != nil {
				t.Errorf("%s: the peer got %q, want %q; %v", c.name, got, "x"+c.want, err)
			}
		})
	}
}
