package pattern

import (
	"slices"
	"strings"
)

// Captures returns the parts of text that Replace would replace, pattern by pattern.
func (s Set) Captures(text string) (captured []string) {
	for _, p := range s {
		searched := []Span{{0, len(text)}}
		if !p.spansLines() {
			searched = Set{p}.Lines(View(text))
		} else if !p.mayMatch(View(text)) {
			continue
		}
		for _, span := range searched {
			for _, groups := range p.re().FindAllStringSubmatch(text[span.Start:span.End], -1) {
				for _, group := range groups[min(1, len(groups)-1):] {
					if strings.TrimSpace(group) != "" {
						captured = append(captured, group)
					}
				}
			}
		}
	}
	return captured
}

// RemoveInPieces is ReplaceString with nothing, cut at line ends. Unless a pattern
// spans lines, it copies only the pieces that change.
func (s Set) RemoveInPieces(text string) (pieces []string) {
	size := block
	if slices.ContainsFunc(s, func(p *Pattern) bool { return p.spansLines() && p.mayMatch(View(text)) }) {
		size = len(text)
	}
	for text != "" {
		end := min(EndOfLine(View(text), min(size, len(text)))+1, len(text))
		pieces, text = append(pieces, s.ReplaceString(text[:end], "")), text[end:]
	}
	return pieces
}
