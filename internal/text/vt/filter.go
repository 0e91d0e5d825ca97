package vt

// maxHeldCRs limits the CRs held back while waiting to see whether LF follows.
const maxHeldCRs = 16

// Filter removes NULs and escape sequences from a stream, and the CRs before
// each LF. All else stays as sent. The zero Filter is ready to use.
type Filter struct {
	sequence sequence
	returns  int // CRs held back until we see whether LF follows
}

// Append appends the text in the next part of the stream to dst.
func (f *Filter) Append(dst, src []byte) []byte {
	for len(src) > 0 {
		if f.sequence.state == ground && f.returns == 0 {
			var n int
			if dst, n = appendPlain(dst, src); n == len(src) {
				break
			}
			src = src[n:]
		}
		dst, src = f.appendByte(dst, src[0]), src[1:]
	}
	return dst
}

func (f *Filter) appendByte(dst []byte, b byte) []byte {
	switch {
	case f.sequence.step(b) != isText || b == nul:
		return dst
	case b == '\r' && f.returns < maxHeldCRs:
		f.returns++
		return dst
	case b == '\n':
		f.returns = 0
	}
	return append(f.Flush(dst), b)
}

// Flush appends what was held back. Call it when the stream ends.
func (f *Filter) Flush(dst []byte) []byte {
	for ; f.returns > 0; f.returns-- {
		dst = append(dst, '\r')
	}
	return dst
}
