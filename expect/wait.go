package expect

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/memory"
)

// minPause is how long the stream must be quiet before postponed searches run.
const minPause = time.Millisecond

// wait is one call of Expect.
type wait struct {
	session    *Session
	cases      []Case
	clock      *clock
	noStanding bool

	active  []*Case         // cases, and then the standing ones
	before  strings.Builder // the text before the matches of continued cases
	retries map[*Case]int
	pause   time.Duration
}

// A result is a match that has not been consumed, or why there is none.
type result struct {
	index    int
	found    []int // offsets into the unread text and the CRs held after it; nil for a timeout
	timedOut bool
	err      error
}

func (w *wait) run(ctx context.Context) (Match, error) {
	for {
		if match, goOn, err := w.conclude(ctx, w.find(ctx)); !goOn {
			return match, err
		}
	}
}

// conclude consumes a result, and reports whether the wait continues.
func (w *wait) conclude(ctx context.Context, r result) (match Match, goOn bool, err error) {
	switch {
	case r.err != nil:
		return Match{}, false, w.failure(r.err)
	case r.timedOut:
		match = Match{Index: r.index, Before: w.before.String() + string(w.session.unread)}
	default:
		match = w.consume(r.index, r.found)
	}
	if goOn, err = w.follow(ctx, match); err != nil {
		return Match{}, false, err
	}
	return match, goOn, nil
}

// follow acts on a match, and reports whether the wait continues.
func (w *wait) follow(ctx context.Context, match Match) (goOn bool, err error) {
	matched := w.active[match.Index]
	goOn, err = w.act(ctx, matched, match)
	switch {
	case err != nil || !goOn:
		return false, err
	case matched.Pattern.kind == timeoutPattern:
		w.clock.restart()
	case matched.Pattern.kind == eofPattern:
		return false, w.failure(ErrClosed)
	case match.Text != "":
		w.clock.endSilence() // The time that the action took was not the peer's.
	case w.clock.expired(): // It consumes nothing, so it would never stop.
		return false, w.failure(ErrTimeout)
	}
	if err := ctx.Err(); err != nil {
		return false, w.failure(err)
	}
	return true, nil
}

// act does what a case asks, and reports whether the wait continues.
func (w *wait) act(ctx context.Context, matched *Case, match Match) (goOn bool, err error) {
	if matched.Retries > 0 {
		if w.retries == nil {
			w.retries = make(map[*Case]int)
		}
		if w.retries[matched]++; w.retries[matched] > matched.Retries {
			return false, w.failure(fmt.Errorf("%w of %d retries for %v", ErrLimit, matched.Retries, matched.Pattern))
		}
	}
	if err = w.session.Send(ctx, matched.Reply); err == nil && matched.Do != nil {
		goOn, err = matched.Do(match)
	}
	return goOn || matched.Retries != 0, err
}

// find reads until a case matches.
func (w *wait) find(ctx context.Context) result {
	s, searches := w.session, w.begin()
	var stopped error // why nothing more will arrive
	var output memory.Hold
	defer output.Release()
	for force := false; ; {
		output.Set(ctx, w.before.Len()+len(s.unread))
		var started time.Time
		if len(s.unread) > cheapSearch { // Reading the clock would cost more than a short search.
			started = time.Now()
		}
		index, found, postponed := searches.first(s.unread, force || stopped != nil)
		if held := s.filter.HeldCRs(); held > 0 && found == nil && !postponed {
			// An instrument may end its reply with CR alone. The searches are copied, since an LF may yet replace it.
			index, found, _ = slices.Clone(searches).first(append(s.unread, bytes.Repeat([]byte{'\r'}, held)...), true)
		}
		if !postponed && !started.IsZero() {
			// Waiting as long as the search took keeps slow, steady input from using a whole core.
			w.pause = time.Since(started)
		}
		switch {
		case found != nil && w.before.Len()+found[1] <= s.options.MaxOutput:
			return result{index: index, found: found}
		case w.before.Len()+len(s.unread) > s.options.MaxOutput:
			return result{err: s.overLimit()}
		case stopped != nil:
			return w.resultOfStop(stopped)
		}
		force, stopped = w.read(ctx, postponed)
	}
}

// begin collects the cases again, since an action may have changed the standing ones.
func (w *wait) begin() searches {
	w.active = w.active[:0]
	for i := range w.cases {
		w.active = append(w.active, &w.cases[i])
	}
	if !w.noStanding {
		w.active = append(w.active, w.session.standing...)
	}
	all := make(searches, len(w.active))
	for i, c := range w.active {
		all[i].pattern = c.Pattern
	}
	return all
}

// read waits for more text, but only briefly if searches were postponed.
func (w *wait) read(ctx context.Context, postponed bool) (paused bool, err error) {
	pause := max(minPause, w.pause)
	if !postponed || time.Until(w.clock.deadline()) <= pause {
		return false, w.session.readBefore(ctx, w.clock)
	}
	if err = w.session.readText(ctx, time.Now().Add(pause)); errors.Is(err, ErrTimeout) {
		return true, nil
	}
	w.clock.endSilence()
	return false, err
}

func (w *wait) consume(index int, found []int) Match {
	s := w.session
	s.unread = s.filter.Release(s.unread, found[1]-len(s.unread))
	w.before.Write(s.unread[:found[0]])
	match := w.matchIn(s.unread, index, found)
	match.Before = w.before.String()
	if s.unread = s.unread[found[1]:]; len(s.unread) == 0 && found[1] > smallBuffer {
		s.unread = nil // Free the large array.
	}
	return match
}

// matchIn returns a match without its Before.
func (w *wait) matchIn(text []byte, index int, found []int) Match {
	match := Match{Index: index, Text: string(text[found[0]:found[1]])}
	for i := 2; i < len(found); i += 2 {
		group := Group{Name: w.active[index].Pattern.re.SubexpNames()[i/2], Matched: found[i] >= 0}
		if group.Matched {
			group.Text = match.Text[found[i]-found[0] : found[i+1]-found[0]]
		}
		match.Groups = append(match.Groups, group)
	}
	return match
}

// resultOfStop returns the match of an EOF or Timeout case, or else the reason why the wait stopped.
func (w *wait) resultOfStop(stopped error) result {
	r := result{index: w.caseFor(stopped), timedOut: errors.Is(stopped, ErrTimeout)}
	if end := len(w.session.unread); r.index < 0 {
		r.err = stopped
	} else if !r.timedOut {
		r.found = []int{end, end}
	}
	return r
}

// caseFor returns the index of the case that matches an error, or -1.
func (w *wait) caseFor(stopped error) int {
	return slices.IndexFunc(w.active, func(c *Case) bool {
		return c.Pattern.kind == eofPattern && errors.Is(stopped, ErrClosed) || c.Pattern.kind == timeoutPattern && errors.Is(stopped, ErrTimeout)
	})
}

func (w *wait) awaited() string {
	awaited := make([]string, len(w.cases))
	for i, c := range w.cases {
		awaited[i] = c.Pattern.String()
	}
	return w.session.secrets.Mask(strings.Join(awaited, " or "))
}

func (w *wait) failure(err error) *Error {
	if errors.Is(err, ErrTimeout) {
		err = w.clock.timedOut()
	}
	received := w.session.unread
	if len(received) < smallBuffer {
		before := w.before.String()
		received = append([]byte(before[max(0, len(before)-smallBuffer):]), received...)
	}
	return &Error{Err: err, Awaited: w.awaited(), Last: w.session.secrets.Tail(received)}
}
