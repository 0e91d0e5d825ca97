package asciicast

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/vt"
)

// A stream is what has not been written yet of one direction of a connection.
type stream struct {
	code    string
	data    []byte
	taken   int // the offset of data in the whole stream
	due     int // the offset at which the last event ended; taken may be further
	secrets []secretSpan
	typed   []secretSpan // the secrets that stood alone in a write of input

	scanner  *secret.Scanner // nil unless it is redacted; both directions share one
	redacted []secretSpan    // what that has found
}

// secretSpan is a secret, and its offsets in the whole stream.
type secretSpan struct {
	start, end int
	text       string
	isRedacted bool // text is what replaces it, and not the secret
}

// add appends an event. Each write of input is also searched alone, since a
// password may follow a key that needed no Enter, such as the y of a question.
func (s *stream) add(data []byte, secrets *secret.Set) {
	if s.code == codeInput {
		s.typed = appendSecrets(s.typed, data, s.taken+len(s.data), secrets)
	}
	s.data = append(s.data, data...)
	switch {
	case s.scanner == nil:
	case s.code == codeInput:
		s.scanner.Sent(data)
	default:
		s.scanner.Received(data)
	}
}

// appendSecrets appends the secrets in data, which starts at offset in its stream.
func appendSecrets(found []secretSpan, data []byte, offset int, secrets *secret.Set) []secretSpan {
	for _, at := range secrets.Find(data) {
		found = append(found, secretSpan{start: offset + at[0], end: offset + at[1], text: string(data[at[0]:at[1]])})
	}
	return found
}

// findSecrets also finds those that were echoed between escape sequences or NULs.
func (s *stream) findSecrets(secrets *secret.Set, ended bool) {
	s.typed = slices.DeleteFunc(s.typed, func(h secretSpan) bool { return h.start < s.taken })
	s.secrets = appendSecrets(slices.Clone(s.typed), s.data, s.taken, secrets)
	if bytes.ContainsAny(s.data, "\x00\x1b") {
		s.findSecretsBetweenControls(secrets)
	}
	if s.scanner != nil {
		s.secrets = append(appendSecrets(s.secrets, s.data, s.taken, s.scanner.Typed()), s.findRedacted(ended)...)
	}
	// Of two that are alike the first counts, and a replay can fill that in.
	slices.SortStableFunc(s.secrets, func(a, b secretSpan) int { return cmp.Or(a.start-b.start, b.end-a.end) })
}

func (s *stream) findRedacted(ended bool) []secretSpan {
	if s.code == codeInput {
		return nil
	}
	if ended {
		s.scanner.Close()
	}
	s.redacted = slices.DeleteFunc(s.redacted, func(h secretSpan) bool { return h.end <= s.taken })
	_, spans := s.scanner.Take()
	for _, span := range spans {
		s.redacted = append(s.redacted, secretSpan{span.Start, span.End, span.With, true})
	}
	return s.redacted
}

func (s *stream) findSecretsBetweenControls(secrets *secret.Set) {
	var filter vt.Filter
	var text []byte
	var offsets []int
	for i := range s.data {
		for text = filter.Append(text, s.data[i:i+1]); len(offsets) < len(text); {
			offsets = append(offsets, s.taken+i)
		}
	}
	for _, at := range secrets.Find(text) {
		s.secrets = append(s.secrets, secretSpan{start: offsets[at[0]], end: offsets[at[1]-1] + 1, text: string(text[at[0]:at[1]])})
	}
}

// take returns the next event, of the given size, as the inside of a JSON
// string. A secret or a character goes whole to the event in which it starts.
func (s *stream) take(size int, numberOf func(secret string) int) []byte {
	var text []byte
	s.due += size
	for len(s.secrets) > 0 && s.secrets[0].start < s.due {
		next := s.secrets[0]
		s.secrets = s.secrets[1:]
		switch {
		case next.start < s.taken:
		case next.isRedacted:
			text = append(appendText(text, s.advance(next.start)), next.text...)
		default:
			text = appendMask(appendText(text, s.advance(next.start)), numberOf(next.text))
		}
		s.advance(next.end)
	}
	end := s.due
	for end >= s.taken && end < s.due+utf8.UTFMax-1 && s.continuesCharacter(end) {
		end++
	}
	return appendText(text, s.advance(end))
}

func (s *stream) continuesCharacter(offset int) bool {
	return offset-s.taken < len(s.data) && !utf8.RuneStart(s.data[offset-s.taken]) &&
		(len(s.secrets) == 0 || offset < s.secrets[0].start)
}

// advance removes and returns the data before offset.
func (s *stream) advance(offset int) []byte {
	passed := s.data[:max(0, offset-s.taken)]
	s.data, s.taken = s.data[len(passed):], s.taken+len(passed)
	return passed
}
