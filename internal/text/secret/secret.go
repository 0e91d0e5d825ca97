// Package secret keeps passwords out of logs, traces and messages.
package secret

import (
	"bytes"
	"io"
	"slices"
	"sync"
)

// Mask stands in for a secret, whatever its length.
const Mask = "********"

// Set holds the secrets to mask. The zero Set is empty, a nil Set masks
// nothing, and both are safe for concurrent use.
type Set struct {
	mu      sync.RWMutex
	secrets [][]byte
}

// Add makes the given values secret from now on. Empty ones are ignored.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range secrets {
		known := func(other []byte) bool { return string(other) == secret }
		if secret != "" && !slices.ContainsFunc(s.secrets, known) {
			s.secrets = append(s.secrets, []byte(secret))
		}
	}
}

// Values returns the secrets, for another set to add.
func (s *Set) Values() []string {
	var values []string
	for _, secret := range s.list() {
		values = append(values, string(secret))
	}
	return values
}

func (s *Set) list() [][]byte {
	if s == nil {
		return nil
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.secrets
}

// Mask returns text with every secret replaced.
func (s *Set) Mask(text string) string {
	return string(mask([]byte(text), occurrences([]byte(text), s.list())))
}

// Find returns the start and end of each part of text that Mask would replace.
func (s *Set) Find(text []byte) [][2]int {
	var found [][2]int
	for _, secret := range occurrences(text, s.list()) {
		found = append(found, [2]int{secret.start, secret.end})
	}
	return found
}

// Tail returns the end of text, short enough for a message. It masks before it
// cuts, so that no half of a secret is left.
func (s *Set) Tail(text []byte) string {
	const shown, searched = 200, 4 << 10
	tail := s.Mask(string(text[max(0, len(text)-searched):]))
	if len(tail) > shown {
		return "…" + tail[len(tail)-shown:]
	}
	return tail
}

// Writer masks one direction of a stream, however it is split into writes. It
// holds back text that may be the start of a secret until more arrives.
type Writer struct {
	set  *Set
	out  io.Writer
	held []byte
}

// Writer returns a Writer that passes masked text to out.
func (s *Set) Writer(out io.Writer) *Writer { return &Writer{set: s, out: out} }

func (w *Writer) Write(p []byte) (int, error) {
	secrets := w.set.list()
	text := append(w.held, p...) //nolint:gocritic // held is rebuilt from text below
	found := occurrences(text, secrets)
	sure := undecided(text, secrets)
	for len(found) > 0 && found[len(found)-1].end > sure {
		sure = min(sure, found[len(found)-1].start)
		found = found[:len(found)-1]
	}
	masked := mask(text[:sure], found)
	w.held = bytes.Clone(text[sure:])
	return len(p), w.emit(masked)
}

// Flush writes what was held back. Call it when the stream ends.
func (w *Writer) Flush() error {
	text := w.held
	w.held = nil
	return w.emit(mask(text, occurrences(text, w.set.list())))
}

func (w *Writer) emit(p []byte) error {
	if len(p) == 0 {
		return nil
	}
	_, err := w.out.Write(p)
	return err
}

type span struct{ start, end int }

// occurrences returns where secrets stand in text, in order, with overlapping
// ones merged so that no part of either shows.
func occurrences(text []byte, secrets [][]byte) []span {
	var found []span
	for _, secret := range secrets {
		for from := 0; ; {
			at := bytes.Index(text[from:], secret)
			if at < 0 {
				break
			}
			from += at + len(secret)
			found = append(found, span{from - len(secret), from})
		}
	}
	slices.SortFunc(found, func(a, b span) int { return a.start - b.start })
	merged := found[:0]
	for _, next := range found {
		if last := len(merged) - 1; last >= 0 && next.start < merged[last].end {
			merged[last].end = max(merged[last].end, next.end)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// undecided returns the start of the longest end of text that a secret begins with.
func undecided(text []byte, secrets [][]byte) int {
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

func mask(text []byte, found []span) []byte {
	if len(found) == 0 {
		return text
	}
	var masked []byte
	from := 0
	for _, secret := range found {
		masked = append(append(masked, text[from:secret.start]...), Mask...)
		from = secret.end
	}
	return append(masked, text[from:]...)
}
