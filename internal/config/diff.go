package config

import (
	"slices"
	"strings"
)

// A sectionStyle is a style whose sections are entered and left by commands.
type sectionStyle interface {
	// exit returns the command that leaves a section, or "".
	exit(section *Node) string
	// undo returns the command that removes a line, or "" if there is none.
	undo(n *Node) string
	// negated returns the first words of the lines that a line of a change file removes, if any.
	negated(n *Node) []string
	// reorder turns one section whose order matters into another.
	reorder(d differ, from, to *Node)
}

// A differ writes the commands that turn one section into another.
type differ struct {
	*Syntax
	style sectionStyle
	plan  *Plan
	moved map[string]bool // the wanted lines that Moves matches
}

func newDiffer(s *Syntax, style sectionStyle, plan *Plan, wanted *Node) differ {
	d := differ{s, style, plan, map[string]bool{}}
	for n := range wanted.All() {
		if s.Tree.Moves.MatchString(n.plain) {
			for _, member := range s.Tree.members(n) {
				d.moved[member.plain] = true
			}
		}
	}
	return d
}

// section writes what goes inside a section that both configurations have.
func (d differ) section(from, to *Node) {
	if d.Tree.isOrdered(to) {
		d.style.reorder(d, from, to)
	} else {
		d.lines(from.Children, to.Children)
	}
}

// lines removes before it adds, since the removal of an old value could take the
// new one with it. But what others depend on is made first, and removed last.
func (d differ) lines(from, to []*Node) {
	had, wanted := d.levelOf(from, d.Tree.isIgnored), d.levelOf(to, d.Tree.isIgnored)
	unwantedLists, resend := d.removeChangedLists(&had, wanted), map[*Node]bool{}
	gone, added := append(had.without(wanted), unwantedLists...), wanted.without(had)
	replaced := d.findReplaced(gone, added, wanted, resend)
	d.findCleared(slices.Concat(gone, added), wanted, resend)

	remade := map[string]bool{}
	for _, n := range added {
		remade[withoutKind(n.plain)] = true
	}
	var early, late, last []*Node
	for _, n := range slices.Backward(gone) {
		switch {
		case replaced[n], d.moved[n.plain]:
			note(&d.plan.Extra, n, "")
		case d.Tree.Last.MatchString(d.style.undo(n)):
			last = append(last, n)
		case d.Tree.First.MatchString(n.plain) && !hasSequenceNumber(n) && !remade[withoutKind(n.plain)]:
			late = append(late, n)
		default:
			early = append(early, n)
		}
	}
	var steps [4][]*Node
	for _, n := range wanted.nodes {
		if old := had.byLine[n.plain]; old == nil || resend[n] || !sameLines(old.Children, n.Children) {
			step := d.stepOf(old, n)
			steps[step] = append(steps[step], n)
		}
	}
	d.removeAll(early)
	d.updateAll(slices.Concat(steps[:3]...), had, resend)
	d.removeAll(late)
	d.updateAll(steps[3], had, resend)
	d.removeAll(last)
}

// withoutKind drops the word that is no part of a section's name. To a device, "route-map A permit 10"
// and "route-map A deny 10" are one, so a late removal of the first would take the second.
func withoutKind(header string) string {
	for _, kind := range []string{" permit ", " deny ", " match-any ", " match-all ", " standard ", " extended "} {
		if before, after, found := strings.Cut(header, kind); found {
			return before + " " + after
		}
	}
	return header
}

// stepOf says how early a line is sent. An interface that gives up its address comes before one that may take it.
func (d differ) stepOf(old, n *Node) int {
	switch {
	case d.Tree.First.MatchString(n.plain):
		return 0
	case d.Tree.Last.MatchString(n.plain):
		return 3
	case old != nil && d.Tree.Style == Indented && onlyLoses(old, n):
		return 1
	}
	return 2
}

func onlyLoses(old, wanted *Node) bool {
	_, count := keptEntries(old.Children, wanted.Children)
	return count == len(wanted.Children) && count < len(old.Children)
}

// findReplaced returns the lines that need no removal, since a wanted one takes their place.
// A setting may have several lines, as a long list of VLANs has. Then all of them are sent again.
func (d differ) findReplaced(gone, added []*Node, wanted level, resend map[*Node]bool) map[*Node]bool {
	if len(gone) == 0 {
		return nil
	}
	bySetting, replaced := map[string][]*Node{}, map[*Node]bool{}
	candidates := added
	if gone[0].depth() > 1 { // The top is large, and has no such settings.
		candidates = wanted.nodes
	}
	for _, n := range candidates {
		setting := d.settingOf(n)
		bySetting[setting] = append(bySetting[setting], n)
	}
	for _, n := range gone {
		for _, successor := range bySetting[d.settingOf(n)] {
			replaced[n], resend[successor] = true, true
		}
	}
	return replaced
}

// findCleared marks the wanted lines that a changed one takes with it.
func (d differ) findCleared(changed []*Node, wanted level, resend map[*Node]bool) {
	for _, rule := range d.Tree.Clears {
		if !slices.ContainsFunc(changed, func(n *Node) bool { return rule.Line.MatchString(n.plain) }) {
			continue
		}
		for _, n := range wanted.nodes {
			resend[n] = resend[n] || rule.Cleared.MatchString(n.plain)
		}
	}
}

func (d differ) updateAll(wanted []*Node, had level, resend map[*Node]bool) {
	for _, n := range d.joinMembers(wanted, func(n *Node) bool { return had.byLine[n.plain] == nil }) {
		d.update(had.byLine[n.plain], n, resend[n])
	}
}

// update makes a line or a section as wanted. Old is nil if the device lacks it.
func (d differ) update(old, wanted *Node, resend bool) {
	switch {
	case old == nil && wanted.opens && len(wanted.Children) == 0 && d.Tree.Permanent.MatchString(wanted.plain):
	case old == nil, d.Tree.isWhole(wanted):
		d.add(wanted)
	case old.opens || wanted.opens:
		header := *wanted
		if d.Volatile.MatchString(wanted.Text) { // What does not count as a difference is not typed either.
			header.Text = old.Text
		}
		d.plan.within(&header, d.style.exit(old), false, func() { d.section(old, wanted) })
	case resend:
		d.plan.send(wanted.depth()-1, wanted.Text, wanted.Line)
	}
}

// add types a line, or a section with all that it holds.
func (d differ) add(n *Node) {
	if strings.Contains(n.Text, Redacted) {
		note(&d.plan.Impossible, n, redactedReason)
		return
	}
	note(&d.plan.Missing, n, "")
	switch {
	case d.Tree.isWhole(n):
		d.plan.within(n, d.style.exit(n), true, func() {
			for line := range n.All() {
				d.plan.send(line.depth()-1, line.Text, line.Line)
			}
		})
	case n.opens:
		d.plan.within(n, d.style.exit(n), true, func() { d.section(&Node{}, n) })
	default:
		d.plan.send(n.depth()-1, n.Text, n.Line)
	}
}

func (d differ) removeAll(lines []*Node) {
	for _, n := range d.joinMembers(lines, func(*Node) bool { return true }) {
		d.remove(n)
	}
}

func (d differ) remove(n *Node) {
	if d.Tree.Permanent.MatchString(n.plain) {
		header := &Node{Text: n.Text, Parent: n.Parent, plain: n.plain}
		d.plan.within(header, d.style.exit(n), false, func() { d.section(n, header) })
		return
	}
	command := d.style.undo(n)
	if command == "" {
		note(&d.plan.Impossible, n, "no command removes it")
		return
	}
	if strings.Contains(command, Redacted) {
		note(&d.plan.Impossible, n, redactedReason)
		return
	}
	note(&d.plan.Extra, n, "")
	d.plan.send(n.depth()-1, command, 0)
}
