package config

import (
	"slices"
	"strings"
)

// A Row is one line of a comparison.
type Row struct {
	Mark Mark
	Node *Node
}

// Mark says which of two configurations has a Row. It is the sign that diff(1) uses.
type Mark byte

// The marks.
const (
	Kept    Mark = ' ' // a section that both have, with a difference inside
	Removed Mark = '-'
	Added   Mark = '+'
)

// Compare returns the lines in which next differs from t, under their sections.
// A line that has moved counts only where order matters, as in an ACL.
func (t *Tree) Compare(next *Tree) []Row {
	c := comparison{Syntax: t.syntax}
	if t.Style() == Braced {
		c.statements(t.Root, next.Root)
	} else {
		c.section(t.Root.Children, next.Root.Children, false)
	}
	return c.rows
}

// Masked returns the line with its indent, and with its secrets masked.
func (t *Tree) Masked(n *Node) string {
	path := n.Path() // The sections round a line may be what makes it a secret.
	for depth := range path {
		path[depth] = strings.Repeat(" ", depth) + path[depth]
	}
	lines := strings.SplitN(t.syntax.Redact(strings.Join(path, "\n")), "\n", len(path))
	return lines[len(lines)-1]
}

type comparison struct {
	*Syntax
	rows []Row
}

func (c *comparison) section(from, to []*Node, isOrdered bool) {
	had, wanted := c.levelOf(from, c.Tree.isIgnored), c.levelOf(to, c.Tree.isIgnored)
	moved := c.movedLines(had, wanted, isOrdered)
	isGone := func(old *Node) bool { return wanted.byLine[old.plain] == nil || moved[old.plain] }
	shown := 0 // how many of the old lines have been dealt with
	for _, n := range wanted.nodes {
		for ; shown < len(had.nodes) && isGone(had.nodes[shown]); shown++ {
			c.whole(Removed, had.nodes[shown])
		}
		old := had.byLine[n.plain]
		if old == nil || moved[n.plain] {
			c.whole(Added, n)
			continue
		}
		shown++ // It may not be old, if lines have changed places, but it is one that stays.
		c.inside(old, n)
	}
	for _, old := range had.nodes[min(shown, len(had.nodes)):] {
		if isGone(old) {
			c.whole(Removed, old)
		}
	}
}

// inside compares the lines of a section that both configurations have.
func (c *comparison) inside(old, n *Node) {
	if sameLines(old.Children, n.Children) {
		return
	}
	start := len(c.rows)
	c.rows = append(c.rows, Row{Kept, n})
	if c.Tree.isWhole(n) { // It is a program, in which a line may stand twice.
		c.wholeEach(Removed, old.Children)
		c.wholeEach(Added, n.Children)
	} else {
		c.section(old.Children, n.Children, c.Tree.isOrdered(n))
	}
	if len(c.rows) == start+1 {
		c.rows = c.rows[:start]
	}
}

// whole adds a line with all that it holds.
func (c *comparison) whole(mark Mark, n *Node) {
	if len(n.Children) > 0 || !c.Tree.Permanent.MatchString(n.plain) { // Devices may hide such a section while it is empty.
		c.rows = append(c.rows, Row{mark, n})
		c.wholeEach(mark, n.Children)
	}
}

func (c *comparison) wholeEach(mark Mark, lines []*Node) {
	for _, n := range lines {
		if !c.Tree.isIgnored(n) {
			c.whole(mark, n)
		}
	}
}

// movedLines returns the entries of ordered lists that have changed places.
func (c *comparison) movedLines(had, wanted level, isOrdered bool) map[string]bool {
	moved := map[string]bool{}
	if isOrdered {
		markMoved(moved, had.nodes, wanted.nodes)
		return moved
	}
	names, old := c.Tree.entriesByList(had.nodes)
	_, next := c.Tree.entriesByList(wanted.nodes)
	for _, name := range names {
		markMoved(moved, old[name], next[name])
	}
	return moved
}

// markMoved marks the fewest lines without which two lists have the same order.
// The others are a longest increasing run of the old positions.
func markMoved(moved map[string]bool, from, to []*Node) {
	position := make(map[string]int, len(from))
	for i, n := range from {
		position[n.plain] = i
	}
	type run struct {
		line   string
		before *run
	}
	var runs []*run // for each length, the run that ends at the lowest position
	for _, n := range to {
		at, isShared := position[n.plain]
		if !isShared {
			continue
		}
		moved[n.plain] = true
		r := &run{line: n.plain}
		length, _ := slices.BinarySearchFunc(runs, at, func(r *run, at int) int { return position[r.line] - at })
		if length > 0 {
			r.before = runs[length-1]
		}
		runs = slices.Replace(runs, length, min(length+1, len(runs)), r)
	}
	if len(runs) == 0 {
		return
	}
	for r := runs[len(runs)-1]; r != nil; r = r.before {
		delete(moved, r.line)
	}
}

// statements compares braced configurations as "set" commands, since either may be written so.
func (c *comparison) statements(from, to *Node) {
	s, root := braced{c.Syntax}, &Node{}
	asLines := func(parent *Node, verb string, leaves []leaf) (lines []*Node) {
		for _, l := range leaves {
			lines = append(lines, &Node{Text: verb + l.path, Line: l.node.Line, Parent: parent, plain: verb + l.path})
		}
		return lines
	}
	flat := comparison{Syntax: &Syntax{}} // The platform's patterns are for paths, not for commands.
	old, next := s.setFormOf(from.Children...), s.setFormOf(to.Children...)
	flat.section(asLines(root, "set ", old.leaves), asLines(root, "set ", next.leaves), false)
	flat.section(asLines(root, "deactivate ", old.inactive), asLines(root, "deactivate ", next.inactive), false)
	_, oldLists := s.orderedLists(old.leaves)
	lists, _ := s.orderedLists(next.leaves)
	for _, list := range lists {
		if oldLists[list.path] == nil {
			continue
		}
		header, moved := &Node{Text: list.path, Parent: root}, map[string]bool{}
		before, after := asLines(header, "", oldLists[list.path].entries), asLines(header, "", list.entries)
		if markMoved(moved, before, after); len(moved) > 0 {
			flat.rows = append(flat.rows, Row{Kept, header})
			flat.section(before, after, true)
		}
	}
	c.rows = flat.rows
}
