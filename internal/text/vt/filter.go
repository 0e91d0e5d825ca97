package vt

// maxHeldCRs limits the CRs held back while waiting to see whether LF follows.
const maxHeldCRs = 16

// Filter removes NULs and escape sequences from a stream, and the CRs before
// each LF. All else stays as sent. The zero Filter is ready to use.
type Filter struct {
	// OnQuery, if set, is called with each question to the terminal, and the text so far.
	OnQuery func(query Query, text []byte)

	sequence  sequence
	returns   int  // CRs held back until we see whether LF follows
	lineEnded bool // they were released, so such an LF ends no second line

	moved             Position // where the cursor has been moved since the last text, or zero
	applicationCursor bool
}

// Append appends the text in the next part of the stream to dst.
func (f *Filter) Append(dst, src []byte) []byte {
	for len(src) > 0 {
		if f.sequence.state == ground && f.returns == 0 && !f.lineEnded {
			var n int
			if dst, n = appendPlain(dst, src); n > 0 {
				f.moved = Position{}
			}
			if src = src[n:]; len(src) == 0 {
				break
			}
		}
		dst, src = f.appendByte(dst, src[0]), src[1:]
	}
	return dst
}

func (f *Filter) appendByte(dst []byte, b byte) []byte {
	switch outcome := f.sequence.step(b); {
	case outcome == isFinal:
		f.note(&f.sequence, dst)
		return dst
	case outcome == isPart || b == nul:
		return dst
	case b == '\r' && f.returns < maxHeldCRs:
		f.returns++
		return dst
	case b == '\n' && f.lineEnded:
		f.returns, f.lineEnded = 0, false
		return dst
	case b == '\n':
		f.returns = 0
	}
	f.lineEnded, f.moved = false, Position{}
	return append(f.Flush(dst), b)
}

// HeldCRs returns how many CRs have arrived that are not yet part of the text.
func (f *Filter) HeldCRs() int { return f.returns }

// Release appends n of the held CRs. If that is all of them, they count as the end
// of a line, and an LF that follows is dropped.
func (f *Filter) Release(dst []byte, n int) []byte {
	for range n {
		f.returns--
		dst, f.lineEnded = append(dst, '\r'), f.returns == 0
	}
	return dst
}

// Flush appends what was held back. Call it when the stream ends.
func (f *Filter) Flush(dst []byte) []byte {
	for ; f.returns > 0; f.returns-- {
		dst = append(dst, '\r')
	}
	return dst
}

// ApplicationCursor reports whether the peer has asked for the cursor keys' application mode.
func (f *Filter) ApplicationCursor() bool { return f.applicationCursor }

// note keeps what a terminal's answers and keys depend on.
func (f *Filter) note(q *sequence, text []byte) {
	const cursorKeysMode = 1
	switch from := (Position{max(1, f.moved.Row), max(1, f.moved.Col)}); {
	case q.private:
		if q.control && q.params[0] == cursorKeysMode && (q.final == 'h' || q.final == 'l') {
			f.applicationCursor = q.final == 'h'
		}
	case q.control && (q.final == 'H' || q.final == 'f'):
		f.moved = Position{q.count(0), q.count(1)}
	case q.control && q.final == 'B':
		f.moved = Position{min(from.Row+q.count(0), maxParam), from.Col}
	case q.control && q.final == 'C':
		f.moved = Position{from.Row, min(from.Col+q.count(0), maxParam)}
	case q.query() != noQuery && f.OnQuery != nil:
		f.OnQuery(Query{q.query(), f.moved}, text)
	case q.final == '8' || q.final == 'u':
		f.moved = Position{}
	}
}
