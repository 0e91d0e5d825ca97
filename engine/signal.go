package engine

import (
	"os"
	"sync"
	"time"
)

// signal is a condition variable that can be waited for with a deadline. It
// costs nothing while nobody waits. Its owner's mutex guards it.
type signal struct{ waiters chan struct{} }

// next returns a channel that the next broadcast closes.
func (s *signal) next() <-chan struct{} {
	if s.waiters == nil {
		s.waiters = make(chan struct{})
	}
	return s.waiters
}

func (s *signal) broadcast() {
	if s.waiters != nil {
		close(s.waiters)
		s.waiters = nil
	}
}

// wait releases mu until the next broadcast or the deadline. It fails only if
// the deadline has already passed, so that the caller checks again both its
// condition and its deadline, which may have been moved.
func (s *signal) wait(mu *sync.Mutex, deadline time.Time) error {
	var expired <-chan time.Time
	if !deadline.IsZero() {
		left := time.Until(deadline)
		if left <= 0 {
			return os.ErrDeadlineExceeded
		}
		timer := time.NewTimer(left)
		defer timer.Stop()
		expired = timer.C
	}
	changed := s.next()
	mu.Unlock()
	defer mu.Lock()
	select {
	case <-changed:
	case <-expired:
	}
	return nil
}
