package memory

import (
	"os"
	"runtime/debug"
)

// ExpectDevices suits the collector to so many devices at once, unless the user has set GOGC.
// With stored, they are backups that are read from files.
func (b *Budget) ExpectDevices(count int, stored bool) {
	const (
		manyDevices = 256
		perRun      = 25 << 20
		perDevice   = 86 << 10 // a Lua state, a stack and a connection, and half as much again
	)
	switch {
	case os.Getenv("GOGC") != "":
	case count >= manyDevices:
		// The usual pace would collect often while they start, when there is no garbage, and then
		// let the heap double. Each collection scans every device's stack, so it is better to
		// collect only on reaching the size that such a run needs.
		watch(func() {
			b.expected = b.baseline + perRun + perDevice*int64(count)
			b.keepPace(0)
		})
		b.setGCPercent(-1)
	case stored: // With so little in memory, the collector would run after every second backup.
		b.setGCPercent(300)
	}
}

func (b *Budget) setGCPercent(percent int) { b.outerPercent = new(debug.SetGCPercent(percent)) }

// keepPace is called after each collection. It makes room for devices that hold more than was expected.
func (b *Budget) keepPace(live int64) {
	if b.expected > 0 {
		needed := (live + metric("/memory/classes/heap/stacks:bytes")) / 2 * 3
		debug.SetMemoryLimit(min(b.ceiling(), max(b.expected, needed)))
	}
}
