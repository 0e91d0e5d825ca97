package secret

// A Redactor replaces the secrets that a Scanner finds. It holds a line back until that has ended.
type Redactor struct {
	*Scanner
	held   []byte
	passed int // the offset of held in the stream
}

// NewRedactor returns a Redactor for one connection.
func NewRedactor(rules Rules) *Redactor { return &Redactor{Scanner: NewScanner(rules)} }

// Append takes the next part of the stream, and appends what is decided to dst.
func (r *Redactor) Append(dst, src []byte) []byte {
	r.Received(src)
	r.held = append(r.held, src...)
	decided, spans := r.Take()
	for _, span := range spans {
		if span.Start >= r.passed {
			dst = append(append(dst, r.advance(span.Start)...), span.With...)
		}
		r.advance(span.End)
	}
	return append(dst, r.advance(decided)...)
}

// Flush appends what was held back. Call it when the stream ends.
func (r *Redactor) Flush(dst []byte) []byte {
	r.Close()
	return r.Append(dst, nil)
}

// advance removes and returns what is held before offset.
func (r *Redactor) advance(offset int) []byte {
	passed := r.held[:max(0, offset-r.passed)]
	r.held, r.passed = r.held[len(passed):], r.passed+len(passed)
	return passed
}
