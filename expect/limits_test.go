package expect_test

import (
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/expect"
)

// piped returns a session, and the peer's end of it.
func piped(t *testing.T, options expect.Options) (*expect.Session, net.Conn) {
	t.Helper()
	near, far := net.Pipe()
	s := expect.New(near, options)
	t.Cleanup(func() { _ = s.Close() })
	return s, far
}

// trickle writes each part after a pause, on the clock of a synctest bubble.
func trickle(peer io.Writer, pause time.Duration, parts ...string) {
	for _, part := range parts {
		time.Sleep(pause)
		_, _ = io.WriteString(peer, part)
	}
}

func TestIdleCountsSilence(t *testing.T) {
	for limits, want := range map[expect.Limits]string{
		{Timeout: expect.Forever, Idle: 2 * time.Second}:          "5s: timed out after 2s of silence",
		{Timeout: 3500 * time.Millisecond, Idle: 2 * time.Second}: "3.5s: timed out after 3.5s while",
	} {
		synctest.Test(t, func(t *testing.T) {
			s, peer := piped(t, expect.Options{})
			silent, _ := piped(t, expect.Options{})
			for _, wait := range []func() error{
				func() error { _, err := s.ExpectLimited(t.Context(), limits, literal("done")); return err },
				func() error {
					cases := []expect.Case{literal("done")}
					_, _, err := expect.Select(t.Context(), limits, expect.Watch{Session: silent, Cases: cases}, expect.Watch{Session: s, Cases: cases})
					return err
				},
			} {
				go trickle(peer, time.Second, "#", "#", "#")
				start := time.Now()
				err := wait()
				if got := time.Since(start).String() + ": " + err.Error(); !strings.HasPrefix(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		})
	}
}
