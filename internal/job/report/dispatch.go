package report

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/sync/semaphore"
)

// The results that wait for a slow Reporter, such as one that prints to a pager, may
// take so much memory. Then no more devices are begun; those at work go on.
const (
	maxQueuedSize = 32 << 20
	minResultSize = 2 << 10
)

// A Dispatcher passes the results of one run to its Reporters through a queue, and counts them.
type Dispatcher struct {
	queue     chan *Result
	room      *semaphore.Weighted
	emptied   chan struct{}
	reporters []Reporter
	errs      []error // the first of each Reporter
	summary   Summary
	start     time.Time
}

// Start begins the reports of a run. The caller must call Finish.
func Start(reporters ...Reporter) *Dispatcher {
	d := &Dispatcher{
		queue: make(chan *Result, maxQueuedSize/minResultSize), room: semaphore.NewWeighted(maxQueuedSize), emptied: make(chan struct{}),
		reporters: reporters, errs: make([]error, len(reporters)), start: time.Now(),
	}
	go func() {
		defer close(d.emptied)
		for r := range d.queue {
			size := queuedSize(r)
			d.report(r)
			d.room.Release(size)
		}
	}()
	return d
}

// Add takes over a result. It is safe for concurrent use.
func (d *Dispatcher) Add(r *Result) {
	_ = d.room.Acquire(context.Background(), queuedSize(r)) // It fails only when its context ends.
	d.queue <- r
}

// queuedSize estimates the memory of a result. Output beyond spoolMemory holds a file
// open instead, and counts double so that few do.
func queuedSize(r *Result) int64 {
	const perItem = 100
	size := minResultSize + r.Output.size
	if r.Output.file != nil {
		size = 2 * spoolMemory
	}
	if r.Diff != nil {
		size += int64(len(r.Diff.Unified))
	}
	if r.Table != nil {
		size += perItem * int64(len(r.Table.Rows)*len(r.Table.Columns))
	}
	if r.Change != nil {
		size += perItem * int64(len(r.Change.Applied)+len(r.Change.Commands))
	}
	return min(size, maxQueuedSize)
}

func (d *Dispatcher) report(r *Result) {
	defer r.Output.discard()
	d.summary.add(r)
	for at, reporter := range d.reporters {
		d.errs[at] = cmp.Or(d.errs[at], reporter.Report(r))
	}
}

// Finish ends the reports, in order. The error holds the first failure of each Reporter.
func (d *Dispatcher) Finish() (*Summary, error) {
	close(d.queue)
	<-d.emptied
	d.summary.Duration = time.Since(d.start)
	for at, reporter := range d.reporters {
		if err := cmp.Or(d.errs[at], reporter.Finish(&d.summary)); err != nil {
			d.summary.problems = append(d.summary.problems, err)
		}
	}
	return &d.summary, errors.Join(d.summary.problems...)
}
