package config

import (
	"slices"
	"strings"
)

// A bracedDiffer writes deletions, then additions, then moves. A commit applies them all at once.
type bracedDiffer struct {
	braced
	plan        *Plan
	had, wanted map[string]bool
	settings    map[string]bool // the keys of the new values, which replace old ones
}

func (s braced) diff(p *Plan, from, to *Node) { s.diffTo(p, from, s.setFormOf(to.Children...)) }

func (s braced) diffTo(p *Plan, from *Node, to setForm) {
	old := s.setFormOf(from.Children...)
	d := bracedDiffer{s, p, pathsOf(old.leaves), pathsOf(to.leaves), map[string]bool{}}
	for _, l := range to.leaves {
		if d.had[l.path] {
			continue
		}
		if key, ok := keyIn(s.Tree.Replaces, l.path); ok {
			d.settings[key] = true
		}
	}
	for _, path := range to.emptied {
		for path = shorter(path); path != "" && !holds(d.wanted, path); path = shorter(path) {
			d.wanted[path] = false
		}
	}
	for _, n := range from.Children {
		if !s.Tree.isIgnored(n) {
			d.deleteUnwanted("", n)
		}
	}
	moves := d.reorder(old.leaves, to.leaves)
	for _, l := range to.leaves {
		switch {
		case d.had[l.path]:
		case strings.Contains(l.path, Redacted):
			note(&p.Impossible, l.node, redactedReason)
		default:
			d.had[l.path] = true
			d.send(&p.Missing, "set "+l.path, l)
		}
	}
	for _, move := range moves {
		d.send(&p.Missing, move.path, move)
	}
	wasInactive, isInactive := pathsOf(old.inactive), pathsOf(to.inactive)
	for _, l := range old.inactive {
		if holds(d.wanted, l.path) && !isInactive[l.path] {
			d.send(&p.Extra, "activate "+l.path, l)
		}
	}
	for _, l := range to.inactive {
		if holds(d.wanted, l.path) && !wasInactive[l.path] {
			d.send(&p.Missing, "deactivate "+l.path, l)
		}
	}
}

func (d bracedDiffer) send(list *[]Finding, command string, l leaf) {
	line := l.node.Line
	if list == &d.plan.Extra {
		line = 0
	}
	if len(*list) == 0 || (*list)[len(*list)-1].Node != l.node {
		note(list, l.node, "")
	}
	d.plan.send(0, strings.ReplaceAll(command, "\n", `\n`), line)
}

// deleteUnwanted deletes the outermost statements of which nothing is wanted.
func (d bracedDiffer) deleteUnwanted(parent string, n *Node) {
	for _, path := range withEachValue(joinPath(parent, n)) {
		if holds(d.wanted, path) {
			for _, child := range n.Children {
				d.deleteUnwanted(path, child)
			}
			continue
		}
		// "route X next-hop Y;" is a section on one line, which must not be left empty.
		if header, ok := keyIn(d.Tree.Sections, n.plain); ok && parent != "" && !holds(d.wanted, parent+" "+header) && path == joinPath(parent, n) {
			path = parent + " " + header
		} else if key, ok := keyIn(d.Tree.Replaces, path); ok && len(n.Children) == 0 {
			if path = key; d.settings[key] {
				note(&d.plan.Extra, n, "")
				continue
			}
		}
		d.send(&d.plan.Extra, d.Negation+" "+path, leaf{path, n})
	}
}

// An orderedList is the entries under one path whose order matters.
type orderedList struct {
	path     string
	entries  []leaf // each path is an entry's own words, such as "term a"
	isValues bool   // they are the values of one statement, and not sections
}

func (s braced) orderedLists(leaves []leaf) (lists []*orderedList, byPath map[string]*orderedList) {
	byPath, seen := map[string]*orderedList{}, map[string]bool{}
	for _, l := range leaves {
		keywords, _, _ := strings.Cut(l.path, `"`)
		for _, p := range s.Tree.Ordered {
			span, _, matched := p.FirstGroup(keywords)
			if !matched || seen[l.path[:span.End]] {
				continue
			}
			path, entry := strings.TrimSpace(l.path[:span.Start]), l.path[span.Start:span.End]
			if byPath[path] == nil {
				byPath[path] = &orderedList{path: path, isValues: !strings.Contains(entry, " ")}
				lists = append(lists, byPath[path])
			}
			seen[l.path[:span.End]], byPath[path].entries = true, append(byPath[path].entries, leaf{entry, l.node})
		}
	}
	return lists, byPath
}

// reorder deletes the lists of values that must be set anew, and returns the commands that move sections.
func (d bracedDiffer) reorder(from, to []leaf) (moves []leaf) {
	_, old := d.orderedLists(from)
	lists, _ := d.orderedLists(to)
	for _, list := range lists {
		if old[list.path] == nil {
			continue
		}
		// Those that stay keep their order, and new ones follow them.
		kept := slices.DeleteFunc(old[list.path].entries, func(e leaf) bool { return !holds(d.wanted, list.path+" "+e.path) })
		right := 0
		for right < min(len(kept), len(list.entries)) && kept[right].path == list.entries[right].path {
			right++
		}
		switch {
		case right == len(kept):
		case list.isValues:
			d.send(&d.plan.Extra, d.Negation+" "+list.path, kept[0])
			for _, entry := range kept {
				d.had[list.path+" "+entry.path] = false
			}
		default:
			for i := max(1, right); i < len(list.entries); i++ {
				moves = append(moves, leaf{"insert " + list.path + " " + list.entries[i].path + " after " + list.entries[i-1].path, list.entries[i].node})
			}
		}
	}
	return moves
}
