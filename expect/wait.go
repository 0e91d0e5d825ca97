package expect

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// minPause is how long the stream must be quiet before postponed searches run.
const minPause = time.Millisecond

// wait is one call of Expect.
type wait struct {
	session  *Session
	cases    []Case
	timeout  time.Duration
	deadline time.Time

	active  []*Case         // cases, and then the standing ones
	before  strings.Builder // the text before the matches of continued cases
	retries map[*Case]int
	pause   time.Duration
}

func (w *wait) run(ctx context.Context) (Match, error) {
	for {
		match, err := w.next(ctx)
		if err != nil {
			return Match{}, w.failure(err)
		}
		matched := w.active[match.Index]
		goOn, err := w.act(ctx, matched, match)
		switch {
		case err != nil:
			return Match{}, err
		case !goOn:
			return match, nil
		case matched.Pattern.kind == timeoutPattern:
			w.deadline = time.Now().Add(w.timeout)
		case matched.Pattern.kind == eofPattern:
			return Match{}, w.failure(ErrClosed)
		case match.Text == "" && time.Now().After(w.deadline): // It consumes nothing, so it would never stop.
			return Match{}, w.failure(ErrTimeout)
		}
		if err := ctx.Err(); err != nil {
			return Match{}, w.failure(err)
		}
	}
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

// next reads until a case matches.
func (w *wait) next(ctx context.Context) (Match, error) {
	s, searches := w.session, w.begin()
	var stopped error // why nothing more will arrive
	for force := false; ; {
		started := time.Now()
		index, found, postponed := searches.first(s.unread, force || stopped != nil)
		if !postponed {
			// Waiting as long as the search took keeps slow, steady input from using a whole core.
			w.pause = max(minPause, time.Since(started))
		}
		switch {
		case found != nil && w.before.Len()+found[1] <= s.options.MaxOutput:
			return w.consume(index, found), nil
		case w.before.Len()+len(s.unread) > s.options.MaxOutput:
			return Match{}, fmt.Errorf("%w of %d bytes of output (max_output)", ErrLimit, s.options.MaxOutput)
		case stopped != nil:
			return w.matchEnd(stopped)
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
	w.active = append(w.active, w.session.standing...)
	all := make(searches, len(w.active))
	for i, c := range w.active {
		all[i].pattern = c.Pattern
	}
	return all
}

// read waits for more text, but only briefly if searches were postponed.
func (w *wait) read(ctx context.Context, postponed bool) (paused bool, err error) {
	now := time.Now()
	if postponed && now.Add(w.pause).Before(w.deadline) {
		if err = w.session.readText(ctx, now.Add(w.pause)); errors.Is(err, ErrTimeout) {
			return true, nil
		}
		return false, err
	}
	// Even a wait with no time left reads once, to see what has already arrived.
	if last := now.Add(minPause); last.After(w.deadline) {
		if err = w.session.readText(ctx, last); err == nil && time.Now().After(w.deadline) {
			err = ErrTimeout
		}
		return false, err
	}
	return false, w.session.readText(ctx, w.deadline)
}

func (w *wait) consume(index int, found []int) Match {
	s := w.session
	w.before.Write(s.unread[:found[0]])
	match := Match{Index: index, Before: w.before.String(), Text: string(s.unread[found[0]:found[1]])}
	for i := 2; i < len(found); i += 2 {
		group := Group{Name: w.active[index].Pattern.re.SubexpNames()[i/2], Matched: found[i] >= 0}
		if group.Matched {
			group.Text = match.Text[found[i]-found[0] : found[i+1]-found[0]]
		}
		match.Groups = append(match.Groups, group)
	}
	if s.unread = s.unread[found[1]:]; len(s.unread) == 0 && found[1] > smallBuffer {
		s.unread = nil // Free the large array.
	}
	return match
}

// matchEnd returns the match of an EOF or Timeout case, or else the reason why the wait stopped.
func (w *wait) matchEnd(stopped error) (Match, error) {
	closed, unread := errors.Is(stopped, ErrClosed), w.session.unread
	index := slices.IndexFunc(w.active, func(c *Case) bool {
		return c.Pattern.kind == eofPattern && closed || c.Pattern.kind == timeoutPattern && errors.Is(stopped, ErrTimeout)
	})
	switch {
	case index < 0:
		return Match{}, stopped
	case closed:
		return w.consume(index, []int{len(unread), len(unread)}), nil
	}
	return Match{Index: index, Before: w.before.String() + string(unread)}, nil
}

func (w *wait) failure(err error) error {
	if errors.Is(err, ErrTimeout) {
		err = fmt.Errorf("%w after %v", err, w.timeout)
	}
	awaited := make([]string, len(w.cases))
	for i, c := range w.cases {
		awaited[i] = c.Pattern.String()
	}
	secrets, received := &w.session.secrets, w.session.unread
	if len(received) < smallBuffer {
		before := w.before.String()
		received = append([]byte(before[max(0, len(before)-smallBuffer):]), received...)
	}
	return &Error{
		Err:     err,
		Awaited: secrets.Mask(strings.Join(awaited, " or ")),
		Last:    secrets.Tail(received),
	}
}
