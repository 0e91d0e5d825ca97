package expect

import (
	"bytes"
	"cmp"
)

const (
	// Text this short is always searched whole.
	shortText = 256
	// A search is postponed if it would cover more than this many bytes, and
	// more than growthFactor times what has arrived since the last one.
	cheapSearch  = 4 << 10
	growthFactor = 2
)

// search looks for one pattern in text that only grows. It finds what a fresh
// search of the whole text would, but skips what it has ruled out.
type search struct {
	pattern   Pattern
	from      int  // no match starts before this
	searched  int  // the length of the text when it was last searched
	wholeText bool // the pattern's ^ matched at from, so no text can be skipped
}

// due reports whether searching now keeps the total cost linear.
func (s *search) due(text []byte) bool {
	return s.pattern.kind != regexpPattern || len(text)-s.from <= max(cheapSearch, growthFactor*(len(text)-s.searched))
}

// find returns the offsets of the first match and of its groups, or nil.
func (s *search) find(text []byte) []int {
	switch s.pattern.kind {
	case literalPattern:
		return s.findLiteral(text)
	case regexpPattern:
		return s.findRegexp(text)
	case bytesPattern:
		if len(text) >= max(1, s.pattern.length) {
			return []int{0, cmp.Or(s.pattern.length, len(text))}
		}
	case inputPattern:
		if len(text) > 0 {
			return []int{0, 0}
		}
	}
	return nil
}

func (s *search) findLiteral(text []byte) []int {
	literal := s.pattern.literal
	at := bytes.Index(text[s.from:], []byte(literal))
	if at < 0 {
		s.from = max(0, len(text)-len(literal)+1)
		return nil
	}
	return []int{s.from + at, s.from + at + len(literal)}
}

func (s *search) findRegexp(text []byte) []int {
	s.searched = len(text)
	if len(text) <= shortText || s.wholeText {
		return s.pattern.re.FindSubmatchIndex(text)
	}
	extent := s.pattern.extent()
	lastLines := s.startOfLastLines(text, extent.newlines)
	if extent.endAnchored {
		s.from = lastLines
	}
	found := s.pattern.re.FindSubmatchIndex(text[s.from:])
	switch {
	case found == nil:
		s.from = lastLines
	case found[0] == 0 && s.from > 0 && extent.hasBeginText:
		// ^ matched at s.from, which is not the real start of the text.
		s.from, s.wholeText = 0, true
		return s.findRegexp(text)
	}
	for i, offset := range found {
		if offset >= 0 {
			found[i] += s.from
		}
	}
	return found
}

// startOfLastLines returns where a match that reaches the end of text, or
// beyond, can start at the earliest.
func (s *search) startOfLastLines(text []byte, newlines int) int {
	if newlines == unbounded {
		return s.from
	}
	end := len(text)
	for range newlines + 1 {
		at := bytes.LastIndexByte(text[s.from:end], '\n')
		if at < 0 {
			return s.from
		}
		end = s.from + at
	}
	return end + 1
}

// searches looks for several patterns at once.
type searches []search

// first returns the search whose match starts first, and that match. In a tie,
// the first listed wins. Unless force is set, it may postpone costly searches,
// and reports whether it did.
func (all searches) first(text []byte, force bool) (index int, found []int, postponed bool) {
	for i := range all {
		if !force && !all[i].due(text) {
			postponed = true
		} else if match := all[i].find(text); match != nil && (found == nil || match[0] < found[0]) {
			index, found = i, match
		}
	}
	if postponed && found != nil { // A postponed search may have an earlier match.
		return all.first(text, true)
	}
	return index, found, postponed
}
