package memory

import (
	"math"
	"sync"
)

// DefaultLimit returns the bound for a run with so many devices at once, whose largest
// output may have maxOutput bytes. It is less where the system allows less.
func DefaultLimit(devices, maxOutput int) int64 {
	const (
		least     = 2 << 30
		perDevice = 4 << 20 // so that each can have 1 MiB of output on its way
		perByte   = 16      // so that four of the largest outputs can arrive together
	)
	wanted := max(least, perByte*min(int64(maxOutput), 1<<40)) + perDevice*int64(devices)
	return min(wanted, available(), math.MaxInt/2)
}

var available = sync.OnceValue(systemLimit)
