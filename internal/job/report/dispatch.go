package report

import (
	"cmp"
	"errors"
	"time"
)

// maxQueued is how many results may wait for a slow Reporter, such as one that
// prints to a pager. Then devices wait too, since each result holds its output.
const maxQueued = 64

// A Dispatcher passes the results of one run to its Reporters through a queue, and counts them.
type Dispatcher struct {
	queue     chan *Result
	emptied   chan struct{}
	reporters []Reporter
	errs      []error // the first of each Reporter
	summary   Summary
	start     time.Time
}

// Start begins the reports of a run. The caller must call Finish.
func Start(reporters ...Reporter) *Dispatcher {
	d := &Dispatcher{
		queue: make(chan *Result, maxQueued), emptied: make(chan struct{}),
		reporters: reporters, errs: make([]error, len(reporters)), start: time.Now(),
	}
	go func() {
		defer close(d.emptied)
		for r := range d.queue {
			d.report(r)
		}
	}()
	return d
}

// Add takes over a result. It is safe for concurrent use.
func (d *Dispatcher) Add(r *Result) { d.queue <- r }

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
