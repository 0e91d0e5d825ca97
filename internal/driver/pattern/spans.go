package pattern

import "slices"

// AppendSpans appends the start and end of what Replace would replace in text. Patterns
// that see one line at a time begin at from, which is the start of a line.
func (s Set) AppendSpans(spans [][2]int, text []byte, from int) [][2]int {
	for _, p := range s {
		switch {
		case !p.spansLines():
			for _, line := range (Set{p}).Lines(text[from:]) {
				if start, end := from+line.Start, from+line.End; p.re().NumSubexp() == 0 {
					spans = append(spans, [2]int{start, end})
				} else {
					spans = p.appendGroups(spans, text[:end], start)
				}
			}
		case p.section.mayMatch(text):
			for _, section := range p.section.re().FindAllIndex(text, -1) {
				spans = p.appendGroups(spans, text[:section[1]], section[0])
			}
		case p.section == nil && p.mayMatch(text):
			spans = p.appendGroups(spans, text, 0)
		}
	}
	return spans
}

func (p *Pattern) appendGroups(spans [][2]int, text []byte, from int) [][2]int {
	for _, found := range p.re().FindAllSubmatchIndex(text[from:], -1) {
		if len(found) > 2 {
			found = found[2:]
		}
		for group := range slices.Chunk(found, 2) {
			if group[0] >= 0 {
				spans = append(spans, [2]int{from + group[0], from + group[1]})
			}
		}
	}
	return spans
}
