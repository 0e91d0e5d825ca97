package config

import (
	"slices"
	"strings"
)

const retypedRisk = "entries are removed and typed again to put them in order, so for a moment the list is incomplete"

// sequenceNumber returns where an entry's number stands among its words, or -1.
func sequenceNumber(words []string) int {
	for i, word := range words {
		if isNumber(word) && (i == 0 || words[i-1] == "seq" || i == 1 && words[0] == "rule") {
			return i
		}
	}
	return -1
}

func hasSequenceNumber(n *Node) bool { return sequenceNumber(strings.Fields(n.plain)) >= 0 }

// keptEntries returns which entries can stay, if new ones can only be appended,
// and how many of the wanted ones they are.
func keptEntries(from, to []*Node) (kept map[*Node]bool, count int) {
	kept = map[*Node]bool{}
	for _, n := range from {
		if count < len(to) && n.plain == to[count].plain {
			kept[n] = true
			count++
		}
	}
	return kept, count
}

// retypeEntries orders a section such as an ACL. An entry with a number finds
// its own place. Any other goes to the end, so those after it are typed again.
func (d differ) retypeEntries(from, to *Node) {
	isUnnumbered := func(n *Node) bool { return !hasSequenceNumber(n) && isEntry(n) }
	if !slices.ContainsFunc(from.Children, isUnnumbered) && !slices.ContainsFunc(to.Children, isUnnumbered) {
		d.lines(from.Children, to.Children)
		return
	}
	kept, count := keptEntries(from.Children, to.Children)
	gone := map[string]bool{}
	for _, n := range from.Children {
		gone[n.plain] = gone[n.plain] || !kept[n]
	}
	// A remark may stand twice, and its removal could take either.
	if at := slices.IndexFunc(to.Children[:count], func(n *Node) bool { return gone[n.plain] }); at >= 0 {
		clear(kept)
		count = 0
	}
	for _, n := range slices.Backward(from.Children) {
		if !kept[n] {
			d.remove(n)
		}
	}
	if slices.ContainsFunc(to.Children[count:], func(n *Node) bool { return gone[n.plain] }) {
		note(&d.plan.Risks, to, retypedRisk)
	}
	for _, n := range to.Children[count:] {
		d.add(n)
	}
}

// isEntry tells the entries of an ACL from its options, such as "statistics per-entry".
func isEntry(n *Node) bool {
	return slices.ContainsFunc(strings.Fields(n.plain), func(word string) bool { return word == "permit" || word == "deny" })
}

// entriesByList groups the entries of ordered lists that have no section.
func (f *TreeFacts) entriesByList(lines []*Node) (names []string, entries map[string][]*Node) {
	for _, n := range lines {
		if name := f.listOf(n); name != "" {
			if entries == nil {
				entries = map[string][]*Node{}
			}
			if entries[name] = append(entries[name], n); len(entries[name]) == 1 {
				names = append(names, name)
			}
		}
	}
	return names, entries
}

// removeChangedLists handles lists such as "access-list 10" on IOS, where the removal
// of one entry removes all. It takes their entries out of had, and returns the lists that are not wanted.
func (d differ) removeChangedLists(had *level, wanted level) (removals []*Node) {
	names, old := d.Tree.entriesByList(had.nodes)
	if len(names) == 0 {
		return nil
	}
	_, next := d.Tree.entriesByList(wanted.nodes)
	for _, name := range names {
		entries := old[name]
		if len(entries) <= len(next[name]) && sameLines(entries, next[name][:len(entries)]) {
			continue
		}
		list := &Node{Text: name, Line: entries[0].Line, Parent: entries[0].Parent, plain: name}
		if len(next[name]) == 0 {
			removals = append(removals, list)
		} else {
			d.remove(list)
			note(&d.plan.Risks, list, retypedRisk)
		}
		for _, n := range entries {
			delete(had.byLine, n.plain)
		}
	}
	had.nodes = slices.DeleteFunc(had.nodes, func(n *Node) bool { return had.byLine[n.plain] == nil })
	return removals
}
