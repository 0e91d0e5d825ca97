package expect

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// A Watch is a session and what Select waits for on it. With no cases, any
// unread text or the end of the stream will do, and nothing is consumed.
type Watch struct {
	Session *Session
	Cases   []Case
}

// Select is one Expect on several sessions. It returns the index of the watch
// that matched or failed, or -1 for a failure that is no one session's. Of those
// that match together, the first listed wins. The others keep their unread text.
// Limits.Idle counts the time in which all are silent.
func Select(ctx context.Context, limits Limits, watches ...Watch) (int, Match, error) {
	if len(watches) == 0 {
		return -1, Match{}, errors.New("there is no session to wait on")
	}
	clock, waits := startClock(limits), make([]*wait, len(watches))
	seen := make(map[*Session]bool, len(watches))
	for i, watch := range watches {
		if seen[watch.Session] {
			return i, Match{}, errors.New("the session is listed twice")
		}
		seen[watch.Session] = true
		if waits[i] = (&wait{session: watch.Session, cases: watch.Cases, clock: clock}); len(watch.Cases) == 0 {
			waits[i].cases, waits[i].noStanding = []Case{{Pattern: Pattern{kind: inputPattern}}, {Pattern: EOF()}}, true
		}
	}
	for {
		results := findFirst(ctx, waits)
		at := slices.IndexFunc(results, func(r result) bool { return r.err == nil })
		if at < 0 {
			at = slices.IndexFunc(results, func(r result) bool { return !errors.Is(r.err, context.Canceled) && !errors.Is(r.err, ErrTimeout) })
		}
		if at < 0 || ctx.Err() != nil {
			return -1, Match{}, failureOfAll(ctx, waits)
		}
		if match, goOn, err := waits[at].conclude(ctx, results[at]); !goOn {
			return at, match, err
		}
	}
}

// findFirst reads all sessions until one has a result. After a timeout each ends by itself.
func findFirst(ctx context.Context, waits []*wait) []result {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	results := make([]result, len(waits))
	var readers sync.WaitGroup
	for i, w := range waits {
		readers.Go(func() {
			if results[i] = w.find(ctx); !results[i].timedOut {
				stop()
			}
		})
	}
	readers.Wait()
	if slices.ContainsFunc(results, func(r result) bool { return !r.timedOut && r.err == nil }) {
		for i := range results { // A match of text beats one of a Timeout case.
			if results[i].timedOut {
				results[i].err = ErrTimeout
			}
		}
	}
	return results
}

// failureOfAll quotes the first session that received anything.
func failureOfAll(ctx context.Context, waits []*wait) error {
	reason := ctx.Err()
	if reason == nil {
		reason = ErrTimeout
	}
	all := waits[0].failure(reason)
	awaited := []string{all.Awaited}
	for _, w := range waits[1:] {
		failure := w.failure(reason)
		if !slices.Contains(awaited, failure.Awaited) {
			awaited, all.Awaited = append(awaited, failure.Awaited), all.Awaited+" or "+failure.Awaited
		}
		if all.Last == "" {
			all.Last = failure.Last
		}
	}
	return all
}
