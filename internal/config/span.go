package config

import (
	"slices"
	"strconv"
	"strings"
)

// A span is a section for a run of terminal lines, as "line vty 0 15" is. A device
// shows it in parts of its own choice: IOS as "line vty 0 4" and "line vty 5 15".
type span struct {
	command     string // the words before the numbers
	first, last int
}

func (f *TreeFacts) spanOf(n *Node) (span, bool) {
	for _, p := range f.Spans {
		numbers, isGroup, _ := p.FirstGroup(n.plain)
		if !isGroup {
			continue
		}
		from, to, hasTwo := strings.Cut(n.plain[numbers.Start:numbers.End], " ")
		if !hasTwo {
			to = from
		}
		_, first := cutNumber(from)
		_, last := cutNumber(to)
		return span{n.plain[:numbers.Start], first, last}, 0 <= first && first <= last && last < maxMembers
	}
	return span{}, false
}

func (s span) String() string {
	if s.first == s.last {
		return s.command + strconv.Itoa(s.first)
	}
	return s.command + strconv.Itoa(s.first) + " " + strconv.Itoa(s.last)
}

// alignSpans returns two roots whose spans are cut at the same places, so that they can be compared.
func (f *TreeFacts) alignSpans(a, b *Node) (_, _ *Node) {
	cuts := map[string][]int{} // for each command, the numbers at which a part begins
	for _, root := range []*Node{a, b} {
		for _, n := range root.Children {
			if s, ok := f.spanOf(n); ok {
				cuts[s.command] = append(cuts[s.command], s.first, s.last+1)
			}
		}
	}
	for command, numbers := range cuts {
		cuts[command] = slices.Compact(slices.Sorted(slices.Values(numbers)))
	}
	return f.cutSpans(a, cuts), f.cutSpans(b, cuts)
}

func (f *TreeFacts) cutSpans(root *Node, cuts map[string][]int) *Node {
	var lines []*Node
	for _, n := range root.Children {
		s, ok := f.spanOf(n)
		numbers := cuts[s.command]
		at, _ := slices.BinarySearch(numbers, s.first)
		if !ok || numbers[at+1] > s.last {
			lines = append(lines, n)
			continue
		}
		for ; numbers[at] <= s.last; at++ {
			part := *n
			part.Text = span{s.command, numbers[at], numbers[at+1] - 1}.String()
			part.plain, part.partOf = part.Text, n.plain
			lines = append(lines, &part)
		}
	}
	if len(lines) == len(root.Children) {
		return root
	}
	cut := *root
	cut.Children = lines
	return &cut
}
