package config

import (
	"slices"
	"strings"
)

// A holder writes the commands that make a configuration hold a change file.
type holder struct {
	differ
	HoldOptions
	root    *Node
	indexes map[*Node]*index
	gone    map[*Node]bool // stored lines that the commands so far have removed
	// negated has the lines that the device shows negated in some section, so they are on by default.
	negated map[string]bool
}

func newHolder(d differ, root *Node, options HoldOptions) *holder {
	h := &holder{d, options, root, map[*Node]*index{}, map[*Node]bool{}, map[string]bool{}}
	for n := range root.All() {
		if rest, negated := d.positive(n.plain); negated && n.Parent != root && !d.Tree.isIgnored(n) {
			h.negated[rest] = true
		}
	}
	return h
}

func (h *holder) indexOf(section *Node) *index {
	if h.indexes[section] == nil {
		h.indexes[section] = h.newIndex(section.Children)
	}
	return h.indexes[section]
}

// find returns the stored line that says what n does, if it is still there.
func (h *holder) find(stored, n *Node) *Node {
	if found := h.indexOf(stored).find(n); !h.gone[found] {
		return found
	}
	return nil
}

// section writes what goes inside a section. Stored is empty if the section is new.
func (h *holder) section(stored, change *Node, exact bool) {
	lines := h.wantedLines(change)
	if exact && h.Tree.isOrdered(change) {
		h.style.reorder(h.differ, stored, h.asStored(stored, change, lines))
		return
	}
	extra := h.extraLines(stored, lines, exact)
	isLate := func(n *Node) bool {
		return h.Tree.First.MatchString(n.plain) && !hasSequenceNumber(n) && h.Tree.listOf(n) == ""
	}
	h.removeExtra(stored, slices.DeleteFunc(slices.Clone(extra), isLate))
	h.checkOrder(stored, change, lines)
	for i, n := range lines {
		if words := h.style.negated(n); words != nil {
			h.negation(stored, n, words, lines[i+1:])
		} else {
			h.line(stored, n, exact)
		}
	}
	h.removeExtra(stored, slices.DeleteFunc(extra, func(n *Node) bool { return !isLate(n) }))
}

// wantedLines returns a section's lines, less those that a later one replaces or negates.
func (h *holder) wantedLines(change *Node) []*Node {
	var lines []*Node
	later := map[string]bool{}
	for _, n := range slices.Backward(h.levelOf(change.Children, h.isNoSetting).nodes) {
		setting, isNegation := h.settingOf(n), h.style.negated(n) != nil
		if !later[setting] || isNegation || n.opens || h.Tree.listOf(n) != "" {
			lines = append(lines, n)
		}
		later[setting] = later[setting] || !isAdjustment(wordsOf(n.plain))
	}
	slices.Reverse(lines)
	return lines
}

// isNoSetting spares "no ip address": a device shows it for nothing, but in a file it removes an address.
func (h *holder) isNoSetting(n *Node) bool { return h.Tree.isIgnored(n) && h.style.negated(n) == nil }

func (h *holder) line(stored, n *Node, exact bool) {
	found := h.find(stored, n)
	if found == nil && n.Parent.guessed && !n.opens { // The line may belong further out.
		if outer := h.find(h.root, n); outer != nil {
			return
		}
	}
	switch {
	case h.Tree.isWhole(n):
		if found == nil || !sameLines(found.Children, n.Children) {
			h.add(n)
		}
	case n.opens || found != nil && found.opens:
		h.enter(found, n, exact)
	case found == nil:
		h.absentLine(stored, n)
	case !sameWords(found, n):
		note(&h.plan.Rewritten, n, "the device shows it as "+quoted(found))
	}
}

func (h *holder) enter(found, n *Node, exact bool) {
	isNew := found == nil && !h.Tree.Permanent.MatchString(n.plain)
	if isNew {
		note(&h.plan.Missing, n, "")
	}
	if found == nil {
		found = &Node{Parent: n.Parent}
	}
	exact = exact || h.Exact.MatchString(n.plain) || found.plain != "" && h.Exact.MatchString(found.plain)
	h.plan.within(n, h.style.exit(n), isNew, func() { h.section(found, n, exact) })
}

func (h *holder) absentLine(stored, n *Node) {
	lines := h.indexOf(stored)
	rivals := slices.DeleteFunc(slices.Clone(lines.withSetting(n)), func(rival *Node) bool { return h.gone[rival] })
	doubt := ""
	switch hashed := lines.findHashed(n); {
	case h.Tree.Defaults.MatchString(n.plain) && len(rivals) == 0:
		return
	case hashed != nil && !h.gone[hashed]:
		doubt = "the device shows its secret hashed, so the two cannot be compared"
	case h.Traceless.MatchString(n.plain):
		doubt = "the configuration does not show such a line"
	}
	if doubt == "" {
		note(&h.plan.Missing, n, "")
	} else if note(&h.plan.Unsure, n, doubt); h.SkipUnsure {
		return
	}
	h.sendLine(stored, n)
}

// sendLine types a line of the file, and notes what the device drops for it.
func (h *holder) sendLine(stored, n *Node) {
	if old := h.indexOf(stored).withSameNumber(n); old != nil && !h.gone[old] && h.settingOf(old) != h.settingOf(n) {
		h.remove(old) // IOS refuses a second entry with the same number.
		h.gone[old] = true
	}
	h.plan.send(n.depth()-1, n.Text, n.Line)
	for _, rule := range h.Tree.Clears {
		if !rule.Line.MatchString(n.plain) {
			continue
		}
		for _, other := range h.indexOf(stored).nodes {
			h.gone[other] = h.gone[other] || rule.Cleared.MatchString(other.plain)
		}
	}
}

// negation handles a line that says what must not be there. Later lines may make it anew.
func (h *holder) negation(stored, n *Node, words []string, later []*Node) {
	if h.find(stored, n) != nil {
		return
	}
	covered := slices.DeleteFunc(h.indexOf(stored).startingWith(words), func(old *Node) bool { return h.gone[old] })
	if len(covered) == 0 && n.Parent.guessed {
		covered = h.indexOf(h.root).startingWith(words)
	}
	rest, _ := h.positive(n.plain)
	switch {
	case len(covered) > 0 && h.areMadeAnew(stored, covered, words, later):
		return
	case len(covered) == 0 && !h.isOnByDefault(rest, later):
		return
	case len(covered) == 0:
		note(&h.plan.Missing, n, "")
	}
	for _, old := range covered {
		note(&h.plan.Extra, old, "")
		h.gone[old] = true
	}
	h.sendLine(stored, n)
}

// isOnByDefault reports whether a line is in force although it is not shown.
func (h *holder) isOnByDefault(line string, later []*Node) bool {
	isDefault := h.Tree.Defaults.MatchString(line) || h.negated[line] && !h.Tree.Last.MatchString(h.Negation+" "+line)
	return isDefault && !slices.ContainsFunc(later, func(n *Node) bool { return n.plain == line })
}

// areMadeAnew reports whether the later lines of a file are just those that a
// negation would remove, as when "no access-list 10" stands before the list.
func (h *holder) areMadeAnew(stored *Node, covered []*Node, words []string, later []*Node) bool {
	var anew []*Node
	for _, n := range later {
		if strings.HasPrefix(n.plain, words[0]) && isCoveredBy(wordsOf(n.plain), words) {
			anew = append(anew, n)
		}
	}
	return sameLines(covered, h.asStored(stored, stored, anew).Children)
}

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
