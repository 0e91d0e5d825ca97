package memory

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/teltool/teltool/internal/fault"
)

// A Script watches the memory of one interpreter. It is stopped if the heap grows
// by half of the run's bound while it runs without ever waiting, as a loop that
// fills a table does. That holds outside a run too, with the [DefaultLimit].
type Script struct {
	account  *Account // nil outside a run
	stop     context.CancelCauseFunc
	switches atomic.Uint64 // counts Resume and Pause, so it is odd while the script runs

	// At the first collection since the last switch. The lock of watched guards them.
	seenSwitches uint64
	seenHeap     int64
}

// Watch starts to watch a script that is paused. stop ends it. The caller must Close it.
func (s *Script) Watch(ctx context.Context, stop context.CancelCauseFunc) {
	s.account, s.stop = accountOf(ctx), stop
	watch(func() { watched.scripts[s] = struct{}{} })
}

// Close ends the watching.
func (s *Script) Close() { watch(func() { delete(watched.scripts, s) }) }

// Resume says that the script begins to run.
func (s *Script) Resume() { s.switches.Add(1) }

// Pause says that the script waits, or has ended.
func (s *Script) Pause() { s.switches.Add(1) }

func (s *Script) maxGrowth() int64 {
	if s.account == nil {
		return DefaultLimit(0, 0) / 2
	}
	return s.account.budget.limit / 2
}

// Allocate announces that the script is about to take size bytes in one step, which
// would be over before a collection could see it. It fails if that is more than a script
// may take. It may also stop a device, this one too, to make room.
func (s *Script) Allocate(size int64) error {
	const leastNoticed = 64 << 10
	if size < leastNoticed {
		return nil
	}
	if size > s.maxGrowth() {
		return fault.Errorf(fault.Limit, "not enough memory: this would take about %d MiB, and a script may take %d MiB", size>>20, s.maxGrowth()>>20)
	}
	if a := s.account; a != nil {
		a.taken.Add(size)
		if b := a.budget; allocatedHeap()+size > b.baseline+b.limit {
			runtime.GC()
			b.limitHeap(liveHeap() + size)
		}
	}
	return nil
}

// check is called after each collection, and reports whether the script is running.
func (s *Script) check(live int64) (running bool) {
	switches := s.switches.Load()
	running = switches%2 == 1
	if switches != s.seenSwitches {
		s.seenSwitches, s.seenHeap = switches, live
	} else if running && live > s.seenHeap+s.maxGrowth() {
		s.stop(fault.Errorf(fault.Limit, "not enough memory: the script took more than %d MiB without a pause", s.maxGrowth()>>20))
	}
	return running
}
