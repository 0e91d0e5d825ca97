package vm

import (
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"

	"github.com/teltool/teltool/internal/fault"
)

// A loop that fills a table would end the whole process. Go cannot tell which VM
// owns which memory. So a VM is stopped if the heap grows by maxHeapGrowth while
// that VM runs Lua without ever waiting.
const (
	maxHeapGrowth  = 1 << 30
	minWatchedHeap = 16 << 20 // no VM is checked while the heap is smaller
)

// heapWatch tracks how much the heap grows while one VM runs.
type heapWatch struct {
	switches atomic.Uint64 // counts starts and stops of Lua, so it is odd while Lua runs
	limit    uint64

	seenSwitches, seenHeap uint64 // at the first collection since Lua last started or stopped
}

var watched struct {
	sync.Mutex
	vms map[*VM]struct{}
}

func (vm *VM) lock() {
	vm.mu.Lock()
	vm.heapWatch.switches.Add(1)
}

func (vm *VM) unlock() {
	vm.heapWatch.switches.Add(1)
	vm.mu.Unlock()
}

func (vm *VM) watch(limit uint64) {
	watched.Lock()
	defer watched.Unlock()
	if watched.vms == nil {
		watched.vms = map[*VM]struct{}{}
		afterNextCollection()
	}
	vm.heapWatch.limit = limit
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
		stopVMsOverLimit()
	}, struct{}{})
}

func stopVMsOverLimit() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	heap := live[0].Value.Uint64()
	if heap < minWatchedHeap {
		return
	}
	watched.Lock()
	defer watched.Unlock()
	for vm := range watched.vms {
		w := &vm.heapWatch
		if switches := w.switches.Load(); switches != w.seenSwitches {
			w.seenSwitches, w.seenHeap = switches, heap
		} else if switches%2 == 1 && heap > w.seenHeap+w.limit {
			vm.stop(fault.Errorf(fault.Limit, "not enough memory: the script took more than %d MiB without a pause", w.limit>>20))
		}
	}
}
