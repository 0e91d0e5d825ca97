package pattern

import (
	"bytes"
	"slices"
	"unsafe"
)

// block is about how much of a large text is worked on at a time.
const block = 64 << 10

// A Set matches what any of its patterns does.
type Set []*Pattern

// Match reports whether line holds a match.
func (s Set) Match(line []byte) bool {
	return slices.ContainsFunc(s, func(p *Pattern) bool { return p.Match(line) })
}

// MatchString reports whether line holds a match.
func (s Set) MatchString(line string) bool { return s.Match(View(line)) }

// Index returns where the earliest match in line starts, or -1.
func (s Set) Index(line []byte) int {
	first := -1
	for _, p := range s {
		if start, _, matched := p.Find(line, ""); matched && (first < 0 || start < first) {
			first = start
		}
	}
	return first
}

// Span is a part of a text.
type Span struct{ Start, End int }

// Lines returns the lines of text that hold a match, in order, without their line ends.
func (s Set) Lines(text []byte) []Span {
	// Every pattern searches one block before the next, while it is in the cache.
	var lines []Span
	for start := 0; start < len(text); {
		end := EndOfLine(text, min(start+block, len(text)))
		for _, p := range s {
			for _, needle := range p.needles() {
				lines = p.appendLines(lines, text[:end], start, needle)
			}
		}
		start = end + 1
	}
	slices.SortFunc(lines, func(a, b Span) int { return a.Start - b.Start })
	return slices.Compact(lines)
}

func (p *Pattern) appendLines(lines []Span, text []byte, from int, needle []byte) []Span {
	for from < len(text) {
		at := bytes.Index(text[from:], needle)
		if at < 0 {
			break
		}
		line := Span{from + bytes.LastIndexByte(text[from:from+at], '\n') + 1, EndOfLine(text, from+at)}
		if found := text[line.Start:line.End]; p.startAllows(found) && p.re().Match(found) {
			lines = append(lines, line)
		}
		from = line.End + 1
	}
	return lines
}

// EndOfLine returns the offset of the first line end at or after from, or the length of text.
func EndOfLine(text []byte, from int) int {
	if at := bytes.IndexByte(text[from:], '\n'); at >= 0 {
		return from + at
	}
	return len(text)
}

// Replace replaces what the patterns' groups capture. A pattern that has no
// groups stands for the whole of each line that it matches, which is removed if
// with is empty. One that starts with (?s) sees the whole text instead of lines.
func (s Set) Replace(text []byte, with string) []byte {
	for _, p := range s {
		switch {
		case !p.spansLines():
			text = p.replaceInLines(text, with)
		case p.section.mayMatch(text):
			text = p.section.re().ReplaceAllFunc(text, func(section []byte) []byte { return p.replaceGroups(section, with) })
		case p.section == nil && p.mayMatch(text):
			text = p.replaceGroups(text, with)
		}
	}
	return text
}

// ReplaceString is Replace without a copy of the result, which is text itself or else nobody else's.
func (s Set) ReplaceString(text, with string) string {
	replaced := s.Replace(View(text), with)
	return unsafe.String(unsafe.SliceData(replaced), len(replaced))
}

// SameWithout reports whether two texts are equal once Replace has removed what
// the patterns stand for. Unless a pattern spans lines, it copies neither whole.
func (s Set) SameWithout(a, b []byte) bool {
	if slices.ContainsFunc(s, func(p *Pattern) bool { return p.spansLines() && (p.mayMatch(a) || p.mayMatch(b)) }) {
		return bytes.Equal(s.Replace(a, ""), s.Replace(b, ""))
	}
	refill := func(kept, rest []byte) (_, _ []byte) {
		for len(kept) == 0 && len(rest) > 0 {
			end := min(EndOfLine(rest, min(block, len(rest)))+1, len(rest))
			kept, rest = s.Replace(rest[:end], ""), rest[end:]
		}
		return kept, rest
	}
	for keptA, keptB := []byte(nil), []byte(nil); ; {
		keptA, a = refill(keptA, a)
		keptB, b = refill(keptB, b)
		n := min(len(keptA), len(keptB))
		if n == 0 || !bytes.Equal(keptA[:n], keptB[:n]) {
			return len(keptA)+len(keptB) == 0
		}
		keptA, keptB = keptA[n:], keptB[n:]
	}
}

func (p *Pattern) replaceInLines(text []byte, with string) []byte {
	lines := Set{p}.Lines(text)
	if len(lines) == 0 {
		return text
	}
	replaced, copied := make([]byte, 0, len(text)), 0
	for _, line := range lines {
		replaced = append(replaced, text[copied:line.Start]...)
		switch copied = line.End; {
		case p.re().NumSubexp() > 0:
			replaced = append(replaced, p.replaceGroups(text[line.Start:line.End], with)...)
		case with == "":
			copied = min(copied+1, len(text))
		default:
			replaced = append(replaced, with...)
		}
	}
	return append(replaced, text[copied:]...)
}
