package expect_test

import (
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/expect"
)

// answerer replies to each write from memory, so that only the session's own work is timed.
type answerer struct {
	strings.Reader
	reply string
}

func (a *answerer) Write(p []byte) (int, error)    { a.Reset(a.reply); return len(p), nil }
func (*answerer) Close() error                     { return nil }
func (*answerer) SetReadDeadline(time.Time) error  { return nil }
func (*answerer) SetWriteDeadline(time.Time) error { return nil }

func BenchmarkCommand(b *testing.B) {
	for name, lines := range map[string]int{"short": 1, "long": 30000} {
		b.Run(name, func(b *testing.B) {
			peer := &answerer{reply: strings.Repeat("interface GigabitEthernet1/0/7\r\n", lines) + "\x1b[1msw1#"}
			s := expect.New(peer, expect.Options{})
			defer s.Close()
			b.ReportAllocs()
			for b.Loop() {
				if err := s.SendLine(b.Context(), "show"); err != nil {
					b.Fatal(err)
				}
				if _, err := s.Expect(b.Context(), literal("sw1#")); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
