package vm

import (
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"

	"github.com/teltool/teltool/internal/fault"
)

// A loop that fills a table would end the whole process. Go cannot tell whose
// memory is whose, so the blame goes to a VM that has been running Lua, without
// once waiting, all the while that the heap grew by maxGrowth.
const (
	maxGrowth = 1 << 30
	smallHeap = 16 << 20 // below which nobody is watched
)

// appetite is what the watch knows of one VM.
type appetite struct {
	turn  atomic.Uint64 // counts starts and stops of Lua, so it is odd while that runs
	limit uint64

	seenTurn, seenHeap uint64 // at the first collection during that turn
}

var watched struct {
	sync.Mutex
	vms map[*VM]struct{}
}

func (vm *VM) lock() {
	vm.mu.Lock()
	vm.appetite.turn.Add(1)
}

func (vm *VM) unlock() {
	vm.appetite.turn.Add(1)
	vm.mu.Unlock()
}

func (vm *VM) watch(limit uint64) {
	watched.Lock()
	defer watched.Unlock()
	if watched.vms == nil {
		watched.vms = map[*VM]struct{}{}
		afterNextCollection()
	}
	vm.appetite.limit = limit
	watched.vms[vm] = struct{}{}
}

func (vm *VM) unwatch() {
	watched.Lock()
	defer watched.Unlock()
	delete(watched.vms, vm)
}

func afterNextCollection() {
	runtime.AddCleanup(new(*int), func(struct{}) {
		afterNextCollection()
		stopGreedy()
	}, struct{}{})
}

func stopGreedy() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	heap := live[0].Value.Uint64()
	if heap < smallHeap {
		return
	}
	watched.Lock()
	defer watched.Unlock()
	for vm := range watched.vms {
		a := &vm.appetite
		if turn := a.turn.Load(); turn != a.seenTurn {
			a.seenTurn, a.seenHeap = turn, heap
		} else if turn%2 == 1 && heap > a.seenHeap+a.limit {
			vm.stop(fault.Errorf(fault.Limit, "not enough memory: the script took more than %d MiB without a pause", a.limit>>20))
		}
	}
}
