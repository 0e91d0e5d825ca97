package expect

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"
)

// A Case is a pattern and what to do when it matches.
type Case struct {
	Pattern Pattern
	// Reply is sent when the pattern matches.
	Reply string
	// Retries is how many times the wait continues after this case, or Unlimited.
	// One match more than that fails with ErrLimit. Zero ends the wait.
	Retries int
	// Do, if not nil, is called after Reply is sent, and may use the session.
	// If it returns true, the wait continues.
	Do func(Match) (goOn bool, err error)
}

// Unlimited as Case.Retries lets a wait continue every time the case matches.
const Unlimited = -1

// A Match is the outcome of a wait.
type Match struct {
	// Index is the position of the case among those given.
	Index int
	// Before holds all text from the start of the call to the match, except what
	// continued cases matched.
	Before string
	// Text is what the pattern matched.
	Text string
	// Groups holds a regular expression's groups, from the first.
	Groups []Group
}

// A Group is what one pair of parentheses captured.
type Group struct {
	Name    string // empty if it has none
	Text    string
	Matched bool // false if the group took no part in the match
}

// Expect waits for the case whose match starts first, or for the first listed
// of those that start together. Text after the match stays for the next call.
// After a timeout, all unread text stays.
//
// A wait that fails returns an *Error.
func (s *Session) Expect(ctx context.Context, cases ...Case) (Match, error) {
	return s.ExpectWithin(ctx, s.options.Timeout, cases...)
}

// ExpectWithin is Expect with a timeout of its own, which bounds the whole
// wait. The timer restarts only when the wait continues after a Timeout case.
func (s *Session) ExpectWithin(ctx context.Context, timeout time.Duration, cases ...Case) (Match, error) {
	return s.ExpectLimited(ctx, Limits{Timeout: timeout}, cases...)
}

// ExpectLimited is ExpectWithin for a wait that may also time out by silence.
func (s *Session) ExpectLimited(ctx context.Context, limits Limits, cases ...Case) (Match, error) {
	w := wait{session: s, cases: cases, clock: startClock(limits)}
	return w.run(ctx)
}

// ReadBytes returns the next n bytes of the text that patterns see or, if n is zero, all that
// has arrived and at least one. Standing cases are not checked. After an error the text stays unread.
func (s *Session) ReadBytes(ctx context.Context, limits Limits, n int) (string, error) {
	cases := []Case{{Pattern: Pattern{kind: bytesPattern, length: max(0, n)}}}
	w := wait{session: s, cases: cases, clock: startClock(limits), noStanding: true}
	match, err := w.run(ctx)
	return match.Text, err
}

// On adds a standing case: one that every later wait checks after its own cases.
// A wait always continues after a standing case. On returns a function that removes it.
func (s *Session) On(standing Case) (remove func()) {
	standing.Retries = cmp.Or(standing.Retries, Unlimited)
	s.standing = append(s.standing, &standing)
	return func() {
		s.standing = slices.DeleteFunc(s.standing, func(c *Case) bool { return c == &standing })
	}
}

// A Step of a batch sends Send, if it is not empty, and then waits for one of
// Cases, if there are any.
type Step struct {
	Send    string
	Cases   []Case
	Timeout time.Duration // zero means the session's
}

// Batch runs the steps in order and returns the matches of those that waited,
// up to the first that fails.
func (s *Session) Batch(ctx context.Context, steps ...Step) ([]Match, error) {
	var matches []Match
	for i, step := range steps {
		err := s.Send(ctx, step.Send)
		if err == nil && len(step.Cases) > 0 {
			var match Match
			if match, err = s.ExpectWithin(ctx, cmp.Or(step.Timeout, s.options.Timeout), step.Cases...); err == nil {
				matches = append(matches, match)
			}
		}
		if err != nil {
			return matches, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return matches, nil
}
