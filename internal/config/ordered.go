package config

import (
	"cmp"
	"math"
	"slices"
	"strconv"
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
	added := to.Children[count:]
	if slices.ContainsFunc(added, func(n *Node) bool { return gone[n.plain] }) && d.insertEntries(from, to) {
		return
	}
	d.exchangeEntries(to, slices.DeleteFunc(slices.Clone(from.Children), func(n *Node) bool { return kept[n] }), added)
}

// exchangeEntries removes as late as it can, since an old entry may be what lets this session through.
// But a device ignores an entry that it has in other words, so any that may be such goes first.
func (d differ) exchangeEntries(list *Node, gone, added []*Node) {
	isAdded, mayBeAdded := map[string]bool{}, map[string]bool{}
	for _, n := range added {
		isAdded[n.plain], mayBeAdded[actionAndNetworks(n)] = true, true
	}
	var early, late []*Node
	for _, n := range slices.Backward(gone) {
		if mayBeAdded[actionAndNetworks(n)] || hasSequenceNumber(n) {
			early = append(early, n)
		} else {
			late = append(late, n)
		}
	}
	if slices.ContainsFunc(early, func(n *Node) bool { return isAdded[n.plain] }) {
		note(&d.plan.Risks, list, retypedRisk)
	}
	d.removeAll(early)
	for _, n := range added {
		d.add(n)
	}
	d.removeAll(late)
}

// insertEntries orders a list whose numbers the device hides, and reports whether it could. It renumbers
// the list, and gives each new entry a number in a gap. A remark has no number, and so cannot be placed.
func (d differ) insertEntries(from, to *Node) bool {
	renumber, _ := applyRules(d.Tree.Renumber, to.plain)
	isUnplaceable := func(n *Node) bool {
		return !strings.HasPrefix(n.plain, "permit ") && !strings.HasPrefix(n.plain, "deny ")
	}
	if renumber == "" || slices.ContainsFunc(from.Children, isUnplaceable) || slices.ContainsFunc(to.Children, isUnplaceable) {
		return false
	}
	had, wanted, moved := d.levelOf(from.Children, d.Tree.isIgnored), d.levelOf(to.Children, d.Tree.isIgnored), map[string]bool{}
	markMoved(moved, had.nodes, wanted.nodes)
	step := 10
	for step <= len(wanted.without(had))+len(moved) {
		step *= 10
	}
	if step*(len(had.nodes)+1) > math.MaxInt32 {
		return false
	}
	var gone, added []*Node
	numbers, number := map[string]int{}, 0
	for i, n := range had.nodes {
		if wanted.byLine[n.plain] == nil || moved[n.plain] {
			gone = append(gone, n)
		} else {
			numbers[n.plain] = (i + 1) * step
		}
	}
	for _, n := range wanted.nodes {
		if number = cmp.Or(numbers[n.plain], number+1); numbers[n.plain] == 0 {
			numbered := *n
			numbered.Text = strconv.Itoa(number) + " " + n.Text
			added = append(added, &numbered)
		}
	}
	d.plan.sendBeforeHeader(strings.ReplaceAll(renumber, "{step}", strconv.Itoa(step)))
	d.exchangeEntries(to, gone, added)
	return true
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
