package pattern

// FirstGroup returns the first group that took part in the first match, or the match if none did.
func (p *Pattern) FirstGroup(line string) (span Span, isGroup, matched bool) {
	found := p.submatches(line)
	if found == nil {
		return Span{}, false, false
	}
	for i := 2; i < len(found); i += 2 {
		if found[i] >= 0 {
			return Span{Start: found[i], End: found[i+1]}, true, true
		}
	}
	return Span{Start: found[0], End: found[1]}, false, true
}

// Expand returns template with $1 and the like replaced by the groups of the first match.
func (p *Pattern) Expand(line, template string) (text string, matched bool) {
	found := p.submatches(line)
	if found == nil {
		return "", false
	}
	return string(p.re().ExpandString(nil, template, line, found)), true
}

func (p *Pattern) submatches(line string) []int {
	if !p.mayMatch(View(line)) {
		return nil
	}
	return p.re().FindStringSubmatchIndex(line)
}
