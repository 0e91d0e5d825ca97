package runner

import (
	"fmt"
	"sync"
)

// A Pace says how carefully a run goes through its devices. The zero Pace begins each
// as soon as a worker is free.
type Pace struct {
	// Canary is how many devices go first. The rest wait for them, and are skipped unless all succeed.
	Canary int
	// MaxFailures is how many devices may fail before no more are begun. Zero is no limit.
	MaxFailures int
	Caution     Caution
}

// Caution says for how long the devices under way count towards MaxFailures, as if they
// had failed. While they do, no more than MaxFailures can fail.
type Caution int

// The degrees of Caution.
const (
	NoCaution Caution = iota
	UntilASuccess
	Throughout
)

// A queue hands the devices of a run to its workers, in order and at a Pace.
type queue struct {
	Pace
	length int

	mu                       sync.Mutex
	finished                 sync.Cond
	next                     int
	underWay, failed, passed int
	canaryFailed             bool
}

func newQueue(pace Pace, length int) *queue {
	q := &queue{Pace: pace, length: length}
	q.finished.L = &q.mu
	return q
}

// take waits until the next device may begin, and returns its index. If it gives no
// reason to skip the device, the caller must call finish.
func (q *queue) take() (index int, skipReason string, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.next < q.length && q.skipReason() == "" && q.mustWait() {
		q.finished.Wait()
	}
	if q.next == q.length {
		return 0, "", false
	}
	if skipReason = q.skipReason(); skipReason == "" {
		q.underWay++
	}
	q.next++
	return q.next - 1, skipReason, true
}

func (q *queue) finish(index int, failed bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.underWay--
	if failed {
		q.failed++
		q.canaryFailed = q.canaryFailed || index < q.Canary
	} else {
		q.passed++
	}
	q.finished.Broadcast()
}

func (q *queue) mustWait() bool {
	cautious := q.Caution == Throughout || q.Caution == UntilASuccess && q.passed == 0
	return q.next == q.Canary && q.underWay > 0 ||
		cautious && q.MaxFailures > 0 && q.failed+q.underWay >= q.MaxFailures
}

func (q *queue) skipReason() string {
	switch {
	case q.canaryFailed:
		return fmt.Sprintf("a device of --canary %d failed", q.Canary)
	case q.MaxFailures > 0 && q.failed >= q.MaxFailures:
		return fmt.Sprintf("--max-failures %d was reached", q.MaxFailures)
	}
	return ""
}
