package memory

import (
	"os"
	"runtime/debug"
)

// A pace says when to collect garbage while hundreds of devices are at work. The usual pace
// would collect often while they start, when there is no garbage, and then let the heap
// double. Each collection scans every device's stack, so it is better to collect only on
// reaching the size that such a run needs.
type pace struct {
	size         int64
	outerPercent int
}

// ExpectDevices suits the collector to so many devices at once, unless the user has set GOGC.
func (b *Budget) ExpectDevices(count int) {
	const (
		manyDevices = 256
		perRun      = 25 << 20
		perDevice   = 86 << 10 // a Lua state, a stack and a connection, and half as much again
	)
	if count < manyDevices || os.Getenv("GOGC") != "" {
		return
	}
	watch(func() {
		b.pace = &pace{size: b.baseline + perRun + perDevice*int64(count)}
		b.keepPace(0)
		b.pace.outerPercent = debug.SetGCPercent(-1)
	})
}

// keepPace is called after each collection. It makes room for devices that hold more than was expected.
func (b *Budget) keepPace(live int64) {
	if b.pace != nil {
		needed := (live + metric("/memory/classes/heap/stacks:bytes")) / 2 * 3
		debug.SetMemoryLimit(min(b.ceiling(), max(b.pace.size, needed)))
	}
}
