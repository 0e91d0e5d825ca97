package secret

import (
	"bytes"
	"io"
)

// Writer masks one direction of a stream, however it is split into writes. It
// holds back text that may be a secret until what follows decides.
type Writer struct {
	set    *Set
	out    io.Writer
	binary bool
	text   []byte // the end of what was written, as context, and then what is held back
	held   int    // where in text the latter starts
}

// Writer returns a Writer that passes masked text to out.
func (s *Set) Writer(out io.Writer) *Writer { return &Writer{set: s, out: out} }

// BinaryWriter returns a Writer for data that has no words, such as a
// protocol's bytes. It masks every secret wherever it is.
func (s *Set) BinaryWriter(out io.Writer) *Writer { return &Writer{set: s, out: out, binary: true} }

func (w *Writer) Write(p []byte) (int, error) {
	secrets := w.set.list()
	w.text = append(w.text, p...)
	runs := findRuns(w.text, w.held, secrets)
	decided := w.held + partialSecretStart(w.text[w.held:], secrets)
	for len(runs) > 0 && w.mayChange(runs[len(runs)-1], decided) {
		decided = min(decided, runs[len(runs)-1].start)
		runs = runs[:len(runs)-1]
	}
	return len(p), w.release(runs, decided)
}

// mayChange reports whether more text could lengthen r, or the word that it is in.
func (w *Writer) mayChange(r run, decided int) bool {
	if w.binary {
		return r.end > decided
	}
	return r.end >= decided || r.end == len(w.text)-1 && isJoiner(w.text[r.end])
}

// Flush writes what was held back. Call it when the stream ends.
func (w *Writer) Flush() error {
	return w.release(findRuns(w.text, w.held, w.set.list()), len(w.text))
}

// release writes the held text up to end, in which runs were found.
func (w *Writer) release(runs []run, end int) (err error) {
	var spans [][2]int
	for _, r := range runs {
		if w.binary || r.isSecretIn(w.text) {
			spans = r.appendSpans(spans)
		}
	}
	if end > w.held {
		_, err = w.out.Write(replace(w.text[:end], w.held, spans, Mask))
	}
	dropped := max(0, end-contextSize)
	w.text, w.held = append(w.text[:0], w.text[dropped:]...), end-dropped
	return err
}

// partialSecretStart returns the start of the longest end of text that a secret begins with.
func partialSecretStart(text []byte, secrets [][]byte) int {
	start := len(text)
	for _, secret := range secrets {
		for at := max(0, len(text)-len(secret)+1); at < start; at++ {
			if bytes.HasPrefix(secret, text[at:]) {
				start = at
			}
		}
	}
	return start
}
