package expect

import "bytes"

const (
	// Text this short is always searched whole.
	shortText = 256
	// A search is put off if it would cover more than this many bytes, and
	// more than growthShare times what has arrived since the last one.
	cheapSearch = 4 << 10
	growthShare = 2
)

// search looks for one pattern in text that only grows. It finds what a fresh
// search of the whole text would, but skips what it has ruled out.
type search struct {
	pattern   Pattern
	from      int  // no match starts before this
	searched  int  // the length of the text when it was last searched
	wholeText bool // ^ has been seen to matter
}

// due reports whether searching now keeps the total cost linear.
func (s *search) due(text []byte) bool {
	return s.pattern.kind != regexpPattern || len(text)-s.from <= max(cheapSearch, growthShare*(len(text)-s.searched))
}

// find returns the offsets of the first match and of its groups, or nil.
func (s *search) find(text []byte) []int {
	switch s.pattern.kind {
	case literalPattern:
		return s.findLiteral(text)
	case regexpPattern:
		return s.findRegexp(text)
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
	reach := s.pattern.reach()
	lastLines := s.startOfLastLines(text, reach.newlines)
	if reach.onlyAtTail {
		s.from = lastLines
	}
	found := s.pattern.re.FindSubmatchIndex(text[s.from:])
	switch {
	case found == nil:
		s.from = lastLines
	case found[0] == 0 && s.from > 0 && reach.seesStart:
		// ^ took the start of a line for the start of the text.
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

// first returns the search whose match starts first, the earlier of equals,
// and that match. Unless it must be thorough, it may leave costly searches for
// later; then it reports that it is behind.
func (all searches) first(text []byte, thorough bool) (index int, found []int, behind bool) {
	for i := range all {
		if !thorough && !all[i].due(text) {
			behind = true
		} else if match := all[i].find(text); match != nil && (found == nil || match[0] < found[0]) {
			index, found = i, match
		}
	}
	if behind && found != nil { // One that was left may have an earlier match.
		return all.first(text, true)
	}
	return index, found, behind
}
