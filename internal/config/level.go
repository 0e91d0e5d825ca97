package config

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// maxMembers bounds the list in one line. It is the number of VLANs.
const maxMembers = 4096

// A level is the lines of one section, in a form that can be compared: a list
// has a line for each member, and a section that was opened twice is one.
type level struct {
	nodes  []*Node
	byLine map[string]*Node
}

func (s *Syntax) levelOf(lines []*Node, skip func(*Node) bool) level {
	l := level{make([]*Node, 0, len(lines)), make(map[string]*Node, len(lines))}
	var copies map[*Node]bool // the sections that are ours to extend
	for _, line := range lines {
		if skip(line) {
			continue
		}
		for _, n := range s.Tree.members(line) {
			switch first := l.byLine[n.plain]; {
			case first == nil || s.Tree.listOf(n) != "":
				l.nodes, l.byLine[n.plain] = append(l.nodes, n), n
			case copies[first]:
				first.Children = append(first.Children, n.Children...)
			case len(n.Children) > 0:
				if copies == nil {
					copies = map[*Node]bool{}
				}
				both := *n
				both.Children = slices.Concat(first.Children, n.Children)
				l.byLine[n.plain], copies[&both] = &both, true
			}
		}
	}
	for i := 0; copies != nil && i < len(l.nodes); i++ {
		l.nodes[i] = l.byLine[l.nodes[i].plain]
	}
	return l
}

// without returns the lines that other lacks.
func (l level) without(other level) (lines []*Node) {
	for _, n := range l.nodes {
		if other.byLine[n.plain] == nil {
			lines = append(lines, n)
		}
	}
	return lines
}

// cutList splits a line round its list, if it has one.
func (f *TreeFacts) cutList(line string) (before, list, after string) {
	for _, p := range f.Lists {
		if span, isGroup, _ := p.FirstGroup(line); isGroup {
			return line[:span.Start], line[span.Start:span.End], line[span.End:]
		}
	}
	return line, "", ""
}

// members returns a line for each member of the list in n, or else n itself.
func (f *TreeFacts) members(n *Node) []*Node {
	before, list, after := f.cutList(n.plain)
	names := expandList(list)
	command := before
	for _, plural := range []string{" range ", " batch "} { // "interface range" stands for "interface", and "vlan batch" for "vlan".
		if singular, ok := strings.CutSuffix(before, plural); ok {
			command = singular + " "
		}
	}
	if len(names) == 0 || names[0] == list && command == before {
		return []*Node{n}
	}
	lines := make([]*Node, len(names))
	for i, name := range names {
		line := *n
		line.plain = command + name + after
		line.Text, line.opens = line.plain, n.opens || n.depth() == 1 && f.Sections.MatchString(line.plain)
		lines[i] = &line
	}
	return lines
}

// expandList reads lists such as "10,20-22", "10 20 to 22", "A1-A4" and "Gi0/1 - 4".
// It returns nil for one that it cannot read.
func expandList(list string) (names []string) {
	if list == "" {
		return nil
	}
	list = strings.ReplaceAll(strings.ReplaceAll(list, " to ", "-"), " - ", "-")
	for part := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		_, numbers := cutName(part)
		from, to, isRange := strings.Cut(numbers, "-")
		stem, first := cutNumber(part[:len(part)-len(numbers)] + from)
		lastStem, last := stem, first
		if isRange {
			lastStem, last = cutNumber(to)
		}
		if first < 0 || last < first || last-first >= maxMembers-len(names) || !strings.HasSuffix(stem, lastStem) {
			return nil
		}
		for number := first; number <= last; number++ {
			names = append(names, stem+strconv.Itoa(number))
		}
	}
	return names
}

// cutNumber splits off the number that a word ends in. It is -1 if there is none.
func cutNumber(word string) (stem string, number int) {
	stem = strings.TrimRight(word, "0123456789")
	parsed, err := strconv.ParseInt(word[len(stem):], 10, 32)
	if err != nil {
		return word, -1
	}
	return stem, int(parsed)
}

// joinMembers turns neighbours such as "tagged 1" and "tagged 2" back into one line with a range.
func (d differ) joinMembers(lines []*Node, mayJoin func(*Node) bool) (joined []*Node) {
	for i := 0; i < len(lines); i++ {
		n := lines[i]
		before, list, after := d.Tree.cutList(n.plain)
		low, err := strconv.Atoi(list)
		high := low
		for ; err == nil && !n.opens && mayJoin(n) && i+1 < len(lines) && mayJoin(lines[i+1]); i++ {
			if next := lines[i+1].plain; next == before+strconv.Itoa(high+1)+after {
				high++
			} else if next == before+strconv.Itoa(low-1)+after {
				low--
			} else {
				break
			}
		}
		if low < high {
			text := before + strconv.Itoa(low) + cmp.Or(d.Tree.Range, "-") + strconv.Itoa(high) + after
			n = &Node{Text: text, Line: n.Line, Parent: n.Parent, plain: text}
		}
		joined = append(joined, n)
	}
	return joined
}
