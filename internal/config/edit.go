package config

import (
	"fmt"
	"slices"
	"strings"
)

// edit is the style of FortiOS: "config" opens a table up to "end", and "edit" an entry up to "next".
type edit struct{ *Syntax }

func isEntryHeader(n *Node) bool { return strings.HasPrefix(n.plain, "edit ") }

func (s edit) parse(lines []string, isChange bool) (*Node, error) {
	root := &Node{}
	section := root
	for i := 0; i < len(lines); i++ {
		if strings.TrimSpace(lines[i]) == "" || isComment(lines[i]) {
			continue
		}
		n, count, err := s.line(lines[i:], i+1)
		switch i += count - 1; {
		case err != nil:
		case n.plain == "next" && isEntryHeader(section):
			section = section.Parent
		case n.plain == "end" && section != root:
			if isEntryHeader(section) { // It closes an open entry too.
				section = section.Parent
			}
			section = section.Parent
		case n.plain == "next", n.plain == "end", section == root && !strings.HasPrefix(n.plain, "config "):
			err = lineError(n.Line, "this is outside any table or entry that it could belong to", firstLine(n.Text))
		case n.plain == "edit 0" && isChange:
			err = lineError(n.Line, "this makes a new entry each time; give the entry its number", n.Text)
		default:
			if err = section.add(n); n.opens {
				section = n
			}
		}
		if err != nil {
			return nil, err
		}
	}
	if section != root && !isChange {
		return nil, lineError(section.Line, "it is never closed", section.Text)
	}
	return root, nil
}

// line returns the command that lines start with, and how many of them it takes.
func (s edit) line(lines []string, number int) (n *Node, count int, err error) {
	text, count := strings.TrimSpace(lines[0]), 1
	if strings.Count(text, `"`)%2 == 1 || strings.Contains(text, `\"`) {
		statement, err := s.statement(lines)
		if err != nil {
			return nil, 0, fmt.Errorf("line %d: %w", number, err)
		}
		text, count = strings.Join(statement.Lines, "\n"), len(statement.Lines)
	}
	words := quotedWords(s.plainLine(text, false))
	for i, word := range words {
		words[i] = unquoted(word)
	}
	n = &Node{Text: text, Line: number, plain: strings.Join(words, " ")}
	n.opens = isEntryHeader(n) || strings.HasPrefix(n.plain, "config ")
	return n, count, nil
}

// diff deletes entries last, and from the end, since an entry that another names cannot be deleted.
func (s edit) diff(p *Plan, from, to *Node) {
	d := newDiffer(s.Syntax, s, p, to)
	between := s.withOldEntries(from, to)
	d.section(from, between)
	wanted := s.levelOf(to.Children, s.Tree.isIgnored)
	for _, table := range slices.Backward(between.Children) {
		d.lines([]*Node{table}, slices.DeleteFunc([]*Node{wanted.byLine[table.plain]}, func(n *Node) bool { return n == nil }))
	}
}

// withOldEntries returns the section to, with the tables and entries that only from has.
func (s edit) withOldEntries(from, to *Node) *Node {
	if s.Tree.isOrdered(to) || sameLines(from.Children, to.Children) {
		return to
	}
	had, wanted, both := s.levelOf(from.Children, s.Tree.isIgnored), s.levelOf(to.Children, s.Tree.isIgnored), *to
	both.Children = nil
	for _, n := range wanted.nodes {
		if old := had.byLine[n.plain]; old != nil && n.opens {
			n = s.withOldEntries(old, n)
		}
		both.Children = append(both.Children, n)
	}
	for _, old := range had.without(wanted) {
		if old.opens {
			both.Children = append(both.Children, old)
		}
	}
	return &both
}

func (s edit) hold(p *Plan, stored, change *Node, options HoldOptions) {
	newHolder(newDiffer(s.Syntax, s, p, change), stored, options).section(stored, change, false)
}

func (edit) exit(section *Node) string {
	if isEntryHeader(section) {
		return "next"
	}
	return "end"
}

func entryName(n *Node) string { return strings.TrimSpace(strings.TrimPrefix(n.Text, "edit")) }

func (s edit) undo(n *Node) string {
	if command, ok := applyRules(s.Tree.Undo, firstLine(n.plain)); ok {
		return command
	}
	switch {
	case isEntryHeader(n):
		return "delete " + entryName(n)
	case strings.HasPrefix(n.plain, "set "):
		return s.Negation + " " + s.settingOf(n)
	}
	return ""
}

func (s edit) negated(n *Node) []string {
	if key, negated := s.positive(n.plain); negated {
		return []string{"set", key}
	}
	if name, deleted := strings.CutPrefix(n.plain, "delete "); deleted {
		return append([]string{"edit"}, wordsOf(name)...)
	}
	return nil
}

// reorder moves entries, since their numbers do not give their order.
func (s edit) reorder(d differ, from, to *Node) {
	d.lines(from.Children, to.Children)
	wanted := s.levelOf(to.Children, func(n *Node) bool { return !isEntryHeader(n) })
	kept := slices.DeleteFunc(slices.Clone(from.Children), func(n *Node) bool { return wanted.byLine[n.plain] == nil })
	right := 0
	for right < min(len(kept), len(wanted.nodes)) && kept[right].plain == wanted.nodes[right].plain {
		right++
	}
	for i := max(1, right); right < len(kept) && i < len(wanted.nodes); i++ {
		n := wanted.nodes[i]
		note(&d.plan.Missing, n, "it is out of order")
		d.plan.send(n.depth()-1, "move "+entryName(n)+" after "+entryName(wanted.nodes[i-1]), n.Line)
	}
}
