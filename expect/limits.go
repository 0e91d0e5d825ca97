package expect

import (
	"fmt"
	"math"
	"sync/atomic"
	"time"
)

// Limits say when a wait times out: at whichever comes first.
type Limits struct {
	// Timeout bounds the whole wait. With zero, it sees only what has already arrived.
	Timeout time.Duration
	// Idle, unless it is zero, bounds each silence.
	Idle time.Duration
}

// Forever as Limits.Timeout leaves a wait to Limits.Idle.
const Forever = time.Duration(math.MaxInt64 / 2)

// A clock keeps the Limits of one wait, which may read from several goroutines.
type clock struct {
	Limits
	start time.Time
	heard atomic.Int64 // when the silence began, as a time.Duration since start
}

func startClock(limits Limits) *clock { return &clock{Limits: limits, start: time.Now()} }

func (c *clock) restart() {
	c.start = time.Now()
	c.heard.Store(0)
}

func (c *clock) endSilence() {
	if c.Idle > 0 {
		c.heard.Store(int64(time.Since(c.start)))
	}
}

func (c *clock) idleComesFirst() bool {
	return c.Idle > 0 && c.Idle < c.Timeout-time.Duration(c.heard.Load())
}

func (c *clock) deadline() time.Time {
	if c.idleComesFirst() {
		return c.start.Add(time.Duration(c.heard.Load()) + c.Idle)
	}
	return c.start.Add(c.Timeout)
}

func (c *clock) expired() bool { return !time.Now().Before(c.deadline()) }

// timedOut returns ErrTimeout with the limit that was reached.
func (c *clock) timedOut() error {
	if c.idleComesFirst() {
		return fmt.Errorf("%w after %v of silence", ErrTimeout, c.Idle)
	}
	return fmt.Errorf("%w after %v", ErrTimeout, c.Timeout)
}
