package config

import "slices"

// asStored returns a copy of a section of the file, with each line that the device has in the device's form.
func (h *holder) asStored(stored, section *Node, lines []*Node) *Node {
	result := *section
	result.Children = make([]*Node, len(lines))
	for i, n := range lines {
		if found := h.find(stored, n); found != nil {
			n = h.asStored(found, n, n.Children)
			n.plain = found.plain
		}
		result.Children[i] = n
	}
	return &result
}

// extraLines returns the stored lines that must go, since the file lacks them and they are to be exact.
func (h *holder) extraLines(stored *Node, lines []*Node, exact bool) (extra []*Node) {
	if !exact && len(h.Exact) == 0 {
		return nil
	}
	named, index := map[*Node]bool{}, h.indexOf(stored)
	for _, n := range lines {
		named[index.find(n)], named[index.findHashed(n)] = true, true
		for _, old := range slices.Concat(index.withSetting(n), index.startingWith(h.style.negated(n))) {
			named[old] = true
		}
	}
	_, wantedLists := h.Tree.entriesByList(h.asStored(stored, stored, lines).Children)
	_, storedLists := h.Tree.entriesByList(index.nodes)
	for _, old := range slices.Backward(index.nodes) {
		if list := h.Tree.listOf(old); list != "" {
			named[old] = sameLines(storedLists[list], wantedLists[list][:min(len(storedLists[list]), len(wantedLists[list]))])
		}
		if !named[old] && (exact || h.Exact.MatchString(old.plain)) {
			extra = append(extra, old)
		}
	}
	return extra
}

func (h *holder) removeExtra(stored *Node, extra []*Node) {
	for _, old := range extra {
		if h.gone[old] {
			continue
		}
		if list := h.Tree.listOf(old); list != "" {
			for _, entry := range h.indexOf(stored).startingWith(wordsOf(list)) {
				h.gone[entry] = true
			}
			old = &Node{Text: list, Line: old.Line, Parent: old.Parent, plain: list}
		}
		h.remove(old)
		h.gone[old] = true
	}
}

// checkOrder warns where new entries, which go to the end of a list, should stand before old ones.
func (h *holder) checkOrder(stored, change *Node, lines []*Node) {
	if !h.Tree.isOrdered(change) {
		return
	}
	isNew := func(n *Node) bool {
		return h.find(stored, n) == nil && !hasSequenceNumber(n) && h.style.negated(n) == nil
	}
	if at := slices.IndexFunc(lines, isNew); at >= 0 && slices.ContainsFunc(lines[at:], func(n *Node) bool { return h.find(stored, n) != nil }) {
		note(&h.plan.Risks, lines[at], "it goes to the end of the list, not where the file has it; make the section exact to order it")
	}
}
