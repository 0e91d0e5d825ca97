package report

import (
	"cmp"
	"errors"
	"sync"
	"time"
)

// A Dispatcher passes the results of one run to its Reporters, and counts them.
type Dispatcher struct {
	mu        sync.Mutex
	reporters []Reporter
	errs      []error // the first of each Reporter
	summary   Summary
	start     time.Time
}

// Start begins the reports of a run. The caller must call Finish.
func Start(reporters ...Reporter) *Dispatcher {
	return &Dispatcher{reporters: reporters, errs: make([]error, len(reporters)), start: time.Now()}
}

// Add reports a result and frees its output. It is safe for concurrent use.
func (d *Dispatcher) Add(r *Result) {
	defer r.Output.discard()
	d.mu.Lock()
	defer d.mu.Unlock()
	d.summary.add(r)
	for at, reporter := range d.reporters {
		d.errs[at] = cmp.Or(d.errs[at], reporter.Report(r))
	}
}

// Finish ends the reports. The error holds the first failure of each Reporter.
func (d *Dispatcher) Finish() (*Summary, error) {
	d.summary.Duration = time.Since(d.start)
	for at, reporter := range d.reporters {
		d.errs[at] = cmp.Or(d.errs[at], reporter.Finish(&d.summary))
	}
	return &d.summary, errors.Join(d.errs...)
}
