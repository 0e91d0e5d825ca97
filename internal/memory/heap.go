package memory

import (
	"runtime"
	"runtime/metrics"
	"sync"
)

// minWatchedHeap spares ordinary runs the checks.
const minWatchedHeap = 16 << 20

// watched is what is checked after each garbage collection. It is global, as the heap is.
var watched struct {
	sync.Mutex
	scripts  map[*Script]struct{}
	budgets  map[*Budget]struct{}
	lastLive int64
}

// watch changes what is watched.
func watch(change func()) {
	watched.Lock()
	defer watched.Unlock()
	if watched.scripts == nil {
		watched.scripts, watched.budgets = map[*Script]struct{}{}, map[*Budget]struct{}{}
		checkAfterCollections()
	}
	change()
}

func checkAfterCollections() {
	runtime.AddCleanup(new(*int), func(struct{}) {
		checkAfterCollections()
		checkHeap(liveHeap())
	}, struct{}{})
}

func checkHeap(live int64) {
	watched.Lock()
	defer watched.Unlock()
	growth := max(live-watched.lastLive, 0)
	for b := range watched.budgets {
		b.keepPace(live)
	}
	if watched.lastLive = live; live < minWatchedHeap {
		return
	}
	var running []*Account
	for s := range watched.scripts {
		if s.check(live) && s.account != nil {
			running = append(running, s.account)
		}
	}
	// Scripts mostly wait, so those that are caught running are the likely cause of the growth.
	for _, a := range running {
		a.taken.Add(growth / int64(len(running)))
	}
	for b := range watched.budgets {
		b.limitHeap(live)
	}
}

// liveHeap returns the size of the heap after the last collection.
func liveHeap() int64 { return metric("/gc/heap/live:bytes") }

// allocatedHeap returns the size of the heap now, garbage included.
func allocatedHeap() int64 { return metric("/memory/classes/heap/objects:bytes") }

// collections returns how many collections have ended.
func collections() int64 { return metric("/gc/cycles/total:gc-cycles") }

func metric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
