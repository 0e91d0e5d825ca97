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
		if rest, negated := d.positive(n.plain); negated && n.depth() > 1 && !d.Tree.isIgnored(n) {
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
		lines = slices.DeleteFunc(lines, func(n *Node) bool { return h.style.negated(n) != nil })
		h.style.reorder(h.differ, stored, h.asStored(stored, change, lines))
		return
	}
	extra := h.extraLines(stored, lines, exact)
	isLate := func(n *Node) bool {
		return h.Tree.First.MatchString(n.plain) && !hasSequenceNumber(n) && h.Tree.listOf(n) == ""
	}
	h.removeExtra(stored, slices.DeleteFunc(slices.Clone(extra), isLate))
	h.checkOrder(stored, change, lines)
	lines = h.joinMembers(lines, func(n *Node) bool { return h.style.negated(n) == nil && h.find(stored, n) == nil })
	for i, n := range lines {
		if strings.Contains(n.Text, Redacted) && h.find(stored, n) == nil {
			note(&h.plan.Impossible, n, redactedReason)
		} else if words := h.style.negated(n); words != nil {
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
	case found.Text != n.Text && h.Volatile.MatchString(n.Text): // FortiOS encrypts a secret anew for each reading.
		h.sendUnsure(stored, n, hashedReason)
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
	for _, header := range []string{n.plain, n.partOf, found.plain} {
		exact = exact || header != "" && h.Exact.MatchString(header)
	}
	h.plan.within(n, h.style.exit(n), isNew, func() { h.section(found, n, exact) })
}

func (h *holder) absentLine(stored, n *Node) {
	lines := h.indexOf(stored)
	rivals := slices.DeleteFunc(slices.Clone(lines.withSetting(n)), func(rival *Node) bool { return h.gone[rival] })
	switch hashed := lines.findHashed(n); {
	case h.Tree.Defaults.MatchString(n.plain) && len(rivals) == 0:
	case hashed != nil && !h.gone[hashed]:
		h.sendUnsure(stored, n, hashedReason)
	case h.Traceless.MatchString(n.plain):
		h.sendUnsure(stored, n, tracelessReason)
	default:
		note(&h.plan.Missing, n, "")
		h.sendLine(stored, n)
	}
}

func (h *holder) sendUnsure(stored, n *Node, reason string) {
	if note(&h.plan.Unsure, n, reason); !h.SkipUnsure {
		h.sendLine(stored, n)
	}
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
	enables := len(covered) == 0 && h.Tree.Last.MatchString(n.plain) // as "no shutdown" does
	switch isNew := stored.Parent != nil && stored.plain == ""; {
	case len(covered) > 0 && h.areMadeAnew(stored, covered, words, later):
		return
	case enables && isNew: // A new VLAN interface starts shut down.
		note(&h.plan.Missing, n, "")
	case enables && h.Traceless.MatchString(n.plain):
		h.sendUnsure(stored, n, tracelessReason)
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
