package vt

import (
	"math/bits"
	"sync"
	"unsafe"
)

// Buffers whose size is a power of two in this range are pooled. Allocating costs more
// than rendering, and many devices need large buffers for a short time.
const (
	minPooledSize = 8 << 10
	maxPooledSize = 1 << 20
)

// maxGrowth bounds what a buffer gains in one step, since ulimit -v counts untouched pages too.
const maxGrowth = 72 << 20

// pools holds pointers to free buffers. Index n is for buffers of 1<<n bytes.
var pools [21]sync.Pool

func poolFor(size int) *sync.Pool { return &pools[bits.Len(uint(size-1))] }

// reserve makes room for n more bytes. Nothing may use the old text afterwards.
func reserve(text []byte, n int) []byte {
	size := len(text) + n
	if size <= cap(text) {
		return text
	}
	defer recycle(text)
	if size <= minPooledSize/2 || size > maxPooledSize {
		// Faster than append, which would copy a large output five times over;
		// pages that stay untouched cost nothing.
		grown := make([]byte, 0, max(min(4*cap(text), cap(text)+maxGrowth), size))
		preferHugePages(grown[:cap(grown)])
		return append(grown, text...)
	}
	size = 1 << bits.Len(uint(size-1))
	if first, ok := poolFor(size).Get().(*byte); ok {
		return append(unsafe.Slice(first, size)[:0], text...)
	}
	return append(make([]byte, 0, size), text...)
}

// recycle returns an unused buffer to its pool, or to the system.
func recycle(buffer []byte) {
	if size := cap(buffer); minPooledSize <= size && size <= maxPooledSize && size&(size-1) == 0 {
		poolFor(size).Put(unsafe.SliceData(buffer))
	} else {
		releasePages(buffer)
	}
}
