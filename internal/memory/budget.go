// Package memory keeps a run within one bound on memory. Running out would end the
// process, and with it every device's result. So the greediest device is stopped first.
//
// Go cannot tell which device owns which memory, so there are two guards. Output
// that is still arriving is counted exactly, as it comes (see [Hold]). All else is
// seen in the size of the heap after each garbage collection (see [Script]).
package memory

import (
	"cmp"
	"context"
	"maps"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/teltool/teltool/internal/fault"
)

// A Budget is the memory that the devices of one run share.
type Budget struct {
	limit        int64
	baseline     int64 // the heap before the run, such as its inventory
	outerLimit   int64 // the garbage collector's limit before the run
	outerPercent *int  // its GOGC before the run; nil if the run has left that alone
	expected     int64 // the size at which to collect; zero for the usual pace. The lock of watched guards it
	arriving     atomic.Int64
	mu           sync.Mutex
	accounts     map[*Account]struct{}
	unreclaimed  int64 // what stopped accounts have taken, until they are closed
	// What those had taken that were closed lately. A collection that had begun by then still counts it.
	freed, freedAt int64
}

// NewBudget starts a run that may take limit bytes beyond what the process has now.
// The caller must Close it.
func NewBudget(limit int64) *Budget {
	b := &Budget{limit: limit, baseline: allocatedHeap(), accounts: map[*Account]struct{}{}}
	// Near the bound the collector must run early, to drop garbage and to show what is live.
	b.outerLimit = debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(b.ceiling())
	watch(func() { watched.budgets[b] = struct{}{} })
	return b
}

// Close ends the run.
func (b *Budget) Close() {
	watch(func() { delete(watched.budgets, b) })
	if b.outerPercent != nil {
		debug.SetGCPercent(*b.outerPercent)
	}
	debug.SetMemoryLimit(b.outerLimit)
}

// ceiling is the most that the process should take.
func (b *Budget) ceiling() int64 { return min(b.outerLimit, b.baseline+b.limit) }

// maxArriving is the share for output that is still arriving. Its buffer grows in
// steps, and is copied at each, so it takes several times its length.
func (b *Budget) maxArriving() int64 { return b.limit / 4 }

// maxLive is the largest live heap. It leaves room for stacks and garbage.
func (b *Budget) maxLive() int64 { return b.baseline + b.limit/4*3 }

// An Account is one device's part of a Budget.
type Account struct {
	budget   *Budget
	cancel   context.CancelCauseFunc
	arriving atomic.Int64
	// taken is all that the device has received and its scripts have allocated. Some
	// of it has been freed, so it serves only to rank the devices.
	taken   atomic.Int64
	stopped int64 // what it had taken when it was stopped; guarded by the budget's lock
}

type accountKey struct{}

// Open returns an account for one device, and a context that carries it. If the
// device is stopped, the context ends with a cause of the kind [fault.Limit].
func (b *Budget) Open(ctx context.Context) (context.Context, *Account) {
	ctx, cancel := context.WithCancelCause(ctx)
	a := &Account{budget: b, cancel: cancel}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.accounts[a] = struct{}{}
	return context.WithValue(ctx, accountKey{}, a), a
}

// accountOf returns nil outside a run.
func accountOf(ctx context.Context) *Account {
	a, _ := ctx.Value(accountKey{}).(*Account)
	return a
}

// Close says that the device has ended.
func (a *Account) Close() {
	a.cancel(nil)
	b := a.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.accounts, a)
	if a.stopped > 0 {
		b.unreclaimed -= a.stopped
		b.freed, b.freedAt, a.stopped = b.freed+a.stopped, collections(), 0
	}
}

// limitArriving stops the devices with the most output until the rest fit.
func (b *Budget) limitArriving() {
	b.mu.Lock()
	defer b.mu.Unlock()
	excess := -b.maxArriving()
	for a := range b.accounts {
		excess += a.arriving.Load()
	}
	b.stopGreediest(excess, func(a *Account) int64 { return a.arriving.Load() })
}

// limitHeap stops the devices that have taken the most, if the live heap is too large.
func (b *Budget) limitHeap(live int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if collections() > b.freedAt+1 {
		b.freed = 0
	}
	b.stopGreediest(live-b.maxLive()-b.unreclaimed-b.freed, func(a *Account) int64 { return a.taken.Load() })
}

// stopGreediest stops accounts, the largest first, until their sizes make up excess.
func (b *Budget) stopGreediest(excess int64, size func(*Account) int64) {
	if excess <= 0 {
		return
	}
	// leastSize is about what any device takes, with its Lua state and its connection.
	const leastSize = 64 << 10
	sizes := make(map[*Account]int64, len(b.accounts)) // They must stand still for the sorting.
	for a := range b.accounts {
		sizes[a] = max(size(a), leastSize)
	}
	for _, a := range slices.SortedFunc(maps.Keys(sizes), func(x, y *Account) int { return cmp.Compare(sizes[y], sizes[x]) }) {
		if excess <= 0 {
			return
		}
		excess -= sizes[a]
		a.stopped = sizes[a]
		b.unreclaimed += a.stopped
		delete(b.accounts, a)
		a.cancel(fault.Errorf(fault.Limit,
			"the run reached its %d MiB of memory (--max-memory), and this device had taken the most", b.limit>>20))
	}
}
