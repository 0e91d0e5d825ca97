package vt

import (
	"encoding/binary"
	"math/bits"
)

// appendPlain appends the start of src that needs no interpreting, with CR LF
// as LF, and returns how much of src that was. Nearly all output passes this
// way, so it moves sixteen bytes at a time.
func appendPlain(dst, src []byte) ([]byte, int) {
	const step = 16
	written, read := len(dst), 0
	dst = reserve(dst, len(src))[:written+len(src)]
	for read < len(src) {
		if read+step < len(src) {
			from := (*[step]byte)(src[read : read+step])
			*(*[step]byte)(dst[written : written+step]) = *from
			first, second := controlsIn(from[:8]), controlsIn(from[8:])
			if first|second == 0 {
				read, written = read+step, written+step
				continue
			}
			printable := bits.TrailingZeros64(first) / 8
			if first == 0 {
				printable = 8 + bits.TrailingZeros64(second)/8
			}
			read, written = read+printable, written+printable
		}
		b := src[read]
		if b == '\r' && read+1 < len(src) && src[read+1] == '\n' {
			b, read = '\n', read+1
		} else if b < ' ' && b != '\n' && b != '\t' {
			break
		}
		dst[written] = b
		read, written = read+1, written+1
	}
	return dst[:written], read
}

// controlsIn returns a word in which the lowest set bit is in the first of eight bytes that is below a space.
func controlsIn(eight []byte) uint64 {
	const (
		spaces   = 0x2020202020202020
		highBits = 0x8080808080808080
	)
	word := binary.LittleEndian.Uint64(eight)
	return (word - spaces) &^ word & highBits
}
