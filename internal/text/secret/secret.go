// Package secret keeps passwords out of logs, traces and messages.
//
// A secret that could be part of an ordinary word is masked only where it stands
// by itself: masking "admin" in "administrative" would garble the text and tell
// the reader the password. Any other secret is masked wherever it is.
package secret

import (
	"slices"
	"strings"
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
// Spaces round a value do not count, since devices trim them.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range secrets {
		secret = strings.TrimSpace(secret)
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
func (s *Set) Mask(text string) string { return s.Replace(text, Mask) }

// Replace is Mask with a mask of the caller's choice.
func (s *Set) Replace(text, with string) string {
	data := []byte(text)
	found := s.Find(data)
	if len(found) == 0 {
		return text
	}
	return string(replace(data, 0, found, with))
}

// Find returns the start and end of each part of text that Mask would replace.
func (s *Set) Find(text []byte) [][2]int {
	var found [][2]int
	for _, r := range findRuns(text, 0, s.list()) {
		if r.isSecretIn(text) {
			found = r.appendSpans(found)
		}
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

// replace returns text[from:], with the spans replaced.
func replace(text []byte, from int, spans [][2]int, with string) []byte {
	if len(spans) == 0 {
		return text[from:]
	}
	var replaced []byte
	for _, span := range spans {
		replaced = append(append(replaced, text[from:span[0]]...), with...)
		from = span[1]
	}
	return append(replaced, text[from:]...)
}
