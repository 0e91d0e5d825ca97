package vt

import (
	"encoding/binary"
	"math/bits"
)

// appendPlain appends the start of src that needs no interpreting, with CR LF
// as LF, and returns how much of src that was. Nearly all output passes this
// way, so it moves eight bytes at a time.
func appendPlain(dst, src []byte) ([]byte, int) {
	const (
		spaces   = 0x2020202020202020
		highBits = 0x8080808080808080
	)
	written, read := len(dst), 0
	dst = reserve(dst, len(src))[:written+len(src)]
	for read < len(src) {
		if read+8 < len(src) {
			word := binary.LittleEndian.Uint64(src[read:])
			binary.LittleEndian.PutUint64(dst[written:], word)
			controls := (word - spaces) &^ word & highBits
			if controls == 0 {
				read, written = read+8, written+8
				continue
			}
			printable := bits.TrailingZeros64(controls) / 8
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
