package expect_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/expect"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// playback is a stream without deadlines that records what is sent to it.
type playback struct {
	io.Reader
	sent strings.Builder
}

func (p *playback) Write(data []byte) (int, error) { return p.sent.Write(data) }
func (p *playback) Close() error                   { return nil }

func play(t *testing.T, from io.Reader, options expect.Options) (*expect.Session, *strings.Builder) {
	stream := &playback{Reader: from}
	s := expect.New(stream, options)
	t.Cleanup(func() { s.Close() })
	return s, &stream.sent
}

// talk starts a dialogue with a peer that says text and then only listens.
func talk(t *testing.T, text string) *expect.Session {
	near, far := net.Pipe()
	go func() {
		_, _ = io.WriteString(far, text)
		_, _ = io.Copy(io.Discard, far)
	}()
	s := expect.New(near, expect.Options{})
	t.Cleanup(func() { s.Close() })
	return s
}

func literal(text string) expect.Case { return expect.Case{Pattern: expect.Literal(text)} }
func re(text string) expect.Case {
	return expect.Case{Pattern: expect.Regexp(regexp.MustCompile(text))}
}

func wantMatch(t *testing.T, s *expect.Session, want expect.Match, cases ...expect.Case) {
	t.Helper()
	if got, err := s.Expect(t.Context(), cases...); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestTheEarliestMatchWinsAndTheRestStays(t *testing.T) {
	s, _ := play(t, strings.NewReader("one\r\n\x1b[1mtwo\x00 sw1# rest"), expect.Options{})
	wantMatch(t, s, expect.Match{Index: 1, Before: "one\n", Text: "tw"}, literal("#"), literal("tw"), literal("two"))
	groups := []expect.Group{{Name: "name", Text: "sw1", Matched: true}, {}}
	wantMatch(t, s, expect.Match{Before: "o ", Text: "sw1#", Groups: groups}, re(`(?P<name>\w+)(>)?#`))
	wantMatch(t, s, expect.Match{Index: 1, Before: " rest"}, literal("#"), expect.Case{Pattern: expect.EOF()})
}

func TestRawSeesEveryByte(t *testing.T) {
	s, _ := play(t, strings.NewReader("a\r\x00\x1b[m\r\n."), expect.Options{Raw: true})
	wantMatch(t, s, expect.Match{Before: "a\r\x00\x1b[m\r\n", Text: "."}, literal("."))
}

func TestCasesThatGoOn(t *testing.T) {
	s, sent := play(t, strings.NewReader("1\n-more-2\nLOG\n-more-3\n# LOG\n# "), expect.Options{})
	remove := s.On(expect.Case{Pattern: expect.Literal("LOG\n"), Reply: "!"})
	more := expect.Case{Pattern: expect.Literal("-more-"), Reply: " ", Retries: 2}
	wantMatch(t, s, expect.Match{Index: 1, Before: "1\n2\n3\n", Text: "# "}, more, literal("# "))
	remove()
	wantMatch(t, s, expect.Match{Before: "LOG\n", Text: "# "}, literal("# "))
	if sent.String() != " ! " {
		t.Errorf("sent %q", sent)
	}
}

func TestLimits(t *testing.T) {
	s, sent := play(t, strings.NewReader("? ? ? #"), expect.Options{})
	_, err := s.Expect(t.Context(), expect.Case{Pattern: expect.Literal("?"), Reply: "y", Retries: 2}, literal("#"))
	if !errors.Is(err, expect.ErrLimit) || sent.String() != "yy" {
		t.Errorf("retries: got %v after sending %q", err, sent)
	}
	s, _ = play(t, strings.NewReader(strings.Repeat("x", 101)+"#"), expect.Options{MaxOutput: 100})
	if _, err := s.Expect(t.Context(), literal("#")); !errors.Is(err, expect.ErrLimit) {
		t.Errorf("output: got %v", err)
	}
}

func TestATimeoutSaysWhatWasAwaitedAndKeepsTheText(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := talk(t, "hunter2\r\nlogin: ")
		s.Hide("hunter2")
		_, err := s.Expect(t.Context(), literal("Username:"), re(`# $`))
		want := `timed out after 30s while waiting for "Username:" or /# $/; last received "********\nlogin: "`
		if !errors.Is(err, expect.ErrTimeout) || err.Error() != want {
			t.Fatalf("got %v", err)
		}
		wantMatch(t, s, expect.Match{Before: "hunter2\nlogin: "}, expect.Case{Pattern: expect.Timeout()})
		wantMatch(t, s, expect.Match{Before: "hunter2\n", Text: "login"}, literal("login"))
	})
}

func TestTheTimeoutIsTheWholeWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		go func() {
			for range time.Tick(time.Second) {
				if _, err := io.WriteString(far, "."); err != nil {
					return
				}
			}
		}()
		s, start := expect.New(near, expect.Options{}), time.Now()
		dots := expect.Case{Pattern: expect.Literal("."), Retries: expect.Unlimited}
		_, err := s.ExpectWithin(t.Context(), 5500*time.Millisecond, dots)
		if !errors.Is(err, expect.ErrTimeout) || time.Since(start) != 5500*time.Millisecond {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
		s.Close()
		<-time.After(time.Second)
	})
}

func TestASearchThatWasPutOffRunsAtAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		text := "begin" + strings.Repeat("filler\n", 50_000) + "end"
		start := time.Now()
		wantMatch(t, talk(t, text), expect.Match{Text: text}, re(`(?s)begin.*end`))
		if waited := time.Since(start); waited > 10*time.Millisecond {
			t.Errorf("waited %v", waited)
		}
	})
}

func TestCancellingLeavesTheSessionUsable(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reader, writer := io.Pipe()
		s, _ := play(t, reader, expect.Options{})
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		if _, err := s.Expect(ctx, literal("#")); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v", err)
		}
		go func() { _, _ = io.WriteString(writer, "#") }()
		wantMatch(t, s, expect.Match{Text: "#"}, literal("#"))
	})
}

func TestSendingIsPacedAndTimesOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, sent := play(t, strings.NewReader(""), expect.Options{Pace: time.Second})
		start := time.Now()
		if err := s.SendLine(t.Context(), "ab"); err != nil || sent.String() != "ab\r\n" || time.Since(start) != 4*time.Second {
			t.Errorf("sent %q in %v: %v", sent, time.Since(start), err)
		}
		deaf, _ := net.Pipe()
		if err := expect.New(deaf, expect.Options{}).Send(t.Context(), "x"); !errors.Is(err, expect.ErrTimeout) {
			t.Errorf("got %v", err)
		}
	})
}

func TestTheTranscriptMasksASecretEchoedInPieces(t *testing.T) {
	var log strings.Builder
	echo := iotest.OneByteReader(strings.NewReader("Password: hun\x1b[24;14Hter2\r\nhun"))
	s, _ := play(t, echo, expect.Options{Transcript: &log})
	s.Hide("hunter2")
	if _, err := s.Expect(t.Context(), literal("#")); !errors.Is(err, expect.ErrClosed) {
		t.Fatalf("got %v", err)
	}
	if err := s.Close(); err != nil || log.String() != "Password: ********\nhun" {
		t.Errorf("logged %q: %v", &log, err)
	}
}

func ExampleSession_Batch() {
	near, far := net.Pipe()
	go func() {
		var name string
		fmt.Fprint(far, "name? ")
		_, _ = fmt.Fscanln(far, &name)
		fmt.Fprintf(far, "hello %s\r\n", name)
	}()

	s := expect.New(near, expect.Options{Timeout: 10 * time.Second})
	defer s.Close()
	greeting := expect.Regexp(regexp.MustCompile(`hello (\w+)\n`))
	matches, err := s.Batch(context.Background(),
		expect.Step{Cases: []expect.Case{{Pattern: expect.Literal("name? ")}}},
		expect.Step{Send: "world\r\n", Cases: []expect.Case{{Pattern: greeting}}},
	)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(matches[1].Groups[0].Text)
	// Output: world
}
