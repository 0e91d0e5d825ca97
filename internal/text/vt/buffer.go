package vt

import (
	"math/bits"
	"sync"
	"unsafe"
)

// Buffers whose size is a power of two in this range are used again. Fresh memory
// costs more than rendering into it, and a fleet needs much, but only briefly.
const (
	smallestSpare = 8 << 10
	largestSpare  = 1 << 20
)

// spares holds the first byte of each buffer, by the bit length of its size less one.
var spares [21]sync.Pool

func sparesFor(size int) *sync.Pool { return &spares[bits.Len(uint(size-1))] }

// reserve makes room for n more bytes. Nothing may use the old text afterwards.
func reserve(text []byte, n int) []byte {
	size := len(text) + n
	if size <= cap(text) {
		return text
	}
	defer recycle(text)
	if size <= smallestSpare/2 || size > largestSpare {
		// Faster than append, which would copy a large output five times over;
		// pages that stay untouched cost nothing.
		grown := make([]byte, 0, max(4*cap(text), size))
		preferHugePages(grown[:cap(grown)])
		return append(grown, text...)
	}
	size = 1 << bits.Len(uint(size-1))
	if first, ok := sparesFor(size).Get().(*byte); ok {
		return append(unsafe.Slice(first, size)[:0], text...)
	}
	return append(make([]byte, 0, size), text...)
}

// recycle gives up a buffer that nothing uses any more.
func recycle(buffer []byte) {
	if size := cap(buffer); smallestSpare <= size && size <= largestSpare && size&(size-1) == 0 {
		sparesFor(size).Put(unsafe.SliceData(buffer))
	}
}
