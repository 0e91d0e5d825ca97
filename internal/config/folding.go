package config

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// usualWidths are those at which a device may fold lines, whatever it was told.
var usualWidths = []int{80, 132}

var commandStart = pattern.Lazy(`^\s*[a-z][a-z0-9-]+ \S`)

// checkFolding looks for the marks of a device that breaks lines at the
// terminal's width, as ProCurve does: no line is longer than that width, and
// what follows a line of that length does not start as the other lines do.
func (s *Syntax) checkFolding(text string, t Terminal) *Flaw {
	width := longestLine(text, max(slices.Min(slices.Concat(usualWidths, t.Widths))-2, 0)) // A width may be 0.
	isNear := func(w int) bool { return width == w || width == w-1 }
	told := slices.ContainsFunc(t.Widths, isNear)
	if !told && (isNear(t.Unfolded) || !slices.ContainsFunc(usualWidths, isNear)) {
		return nil
	}
	free, end, breaks := s.FreeText(text), 0, 0
	for line := range strings.Lines(text) {
		end += len(line)
		if len(line)-1 != width || isComment(line) || strings.HasSuffix(line, "\\\n") || free.Contain(end-1) {
			continue
		}
		next := firstLines(text[end:], 1)
		if !s.mayContinueLine(text, next) {
			continue
		}
		// Many real lines are 80 long, so that width needs a second sign.
		if breaks++; told || breaks > 1 || !commandStart.MatchString(next) {
			return &Flaw{Kind: Folded, Reason: "the device may have folded a line at the terminal's width", Text: line + next}
		}
	}
	return nil
}

// longestLine returns the length of the longest line, or atLeast if none is longer. It
// skips that far ahead for each look, and so passes over several short lines at once.
func longestLine(text string, atLeast int) int {
	length := atLeast
	for len(text) > length {
		end := strings.LastIndexByte(text[:length+1], '\n')
		if end < 0 {
			end = pattern.EndOfLine(pattern.View(text), length)
			length = end
		}
		text = text[min(end+1, len(text)):]
	}
	return length
}

// mayContinueLine reports whether line, a line of text, may be the second half
// of the one before it: no other line starts with its indent and first word.
func (s *Syntax) mayContinueLine(text, line string) bool {
	words := strings.Fields(line)
	if len(words) == 0 || isComment(line) || s.isEndMarker(strings.TrimSuffix(line, "\n")) {
		return false
	}
	start := "\n" + line[:indentOf(line)+len(words[0])]
	return strings.Count(text, start+" ")+strings.Count(text, start+"\n") <= 1
}
