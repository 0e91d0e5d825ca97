package config

import (
	"slices"
	"strings"
)

// A menuChange writes the commands for one menu. Each names the menu, so none enters or leaves it.
type menuChange struct {
	*Syntax
	plan     *Plan
	header   *Node
	from, to menu
	all      menu           // both, since a search may meet the items of either
	kept     map[*Node]item // for a wanted item, the one that it is made from
}

func (s paths) newMenuChange(p *Plan, header *Node, from, to []*Node) *menuChange {
	had, wanted := itemsOf(from), itemsOf(to)
	c := &menuChange{s.Syntax, p, header, menuOf(had), menuOf(wanted), menuOf(slices.Concat(had, wanted)), map[*Node]item{}}
	isOrdered, lastLine := s.Tree.Ordered.MatchString(header.plain), 0
	for _, it := range c.to.items {
		old := c.from.byIdentity()[it.identity()]
		// A search cannot tell equal items apart, so those are removed and added again.
		if len(old) != 1 || len(c.to.byIdentity()[it.identity()]) != 1 || isOrdered && it.verb == "add" && old[0].Line < lastLine {
			continue
		}
		if _, stuck := c.resets(old[0], it); len(stuck) == 0 || it.verb != "add" || !isOrdered {
			c.kept[it.Node], lastLine = old[0], old[0].Line
		}
	}
	return c
}

// diff removes from the last menu to the first, and then adds. What others depend on is removed last.
func (s paths) diff(p *Plan, from, to *Node) {
	had, wanted := s.levelOf(from.Children, s.Tree.isIgnored), s.levelOf(to.Children, s.Tree.isIgnored)
	var changes []*menuChange
	for _, header := range slices.Concat(wanted.nodes, had.without(wanted)) {
		if old, next := childrenOf(had.byLine[header.plain]), childrenOf(wanted.byLine[header.plain]); !sameLines(old, next) {
			changes = append(changes, s.newMenuChange(p, header, old, next))
		}
	}
	for _, c := range slices.Backward(changes) {
		if !s.Tree.First.MatchString(c.header.plain) {
			c.removeUnwanted()
		}
	}
	for _, c := range changes {
		c.addWanted()
	}
	for _, c := range slices.Backward(changes) {
		if s.Tree.First.MatchString(c.header.plain) {
			c.removeUnwanted()
		}
	}
}

func childrenOf(n *Node) []*Node {
	if n == nil {
		return nil
	}
	return n.Children
}

func (c *menuChange) send(line int, words ...string) {
	words = slices.DeleteFunc(words, func(word string) bool { return word == "" })
	c.plan.send(0, c.header.plain+" "+strings.Join(words, " "), line)
}

func (c *menuChange) removeUnwanted() {
	stays := map[*Node]bool{}
	for _, old := range c.kept {
		stays[old.Node] = true
	}
	for _, old := range slices.Backward(c.from.items) {
		switch {
		case stays[old.Node]:
		case old.verb == "add" && strings.Contains(c.all.search(old), Redacted):
			note(&c.plan.Impossible, old.Node, redactedReason)
		case old.verb == "add":
			note(&c.plan.Extra, old.Node, "")
			c.send(0, "remove", c.all.search(old))
		default:
			c.update(old, item{Node: &Node{}})
		}
	}
}

func (c *menuChange) addWanted() {
	places, next := map[*Node]string{}, item{}
	for _, it := range slices.Backward(c.to.items) {
		if _, isKept := c.kept[it.Node]; isKept && it.verb == "add" {
			next = it
		} else if next.Node != nil && it.verb == "add" && c.Tree.Ordered.MatchString(c.header.plain) {
			places[it.Node] = "place-before=" + c.all.search(next)
		}
	}
	for _, it := range c.to.items {
		switch old, isKept := c.kept[it.Node]; {
		case isKept && old.plain == it.plain:
		case strings.Contains(it.Text, Redacted):
			note(&c.plan.Impossible, it.Node, redactedReason)
		case isKept:
			c.update(old, it)
		default:
			note(&c.plan.Missing, it.Node, "")
			c.send(it.Line, it.Text, places[it.Node])
		}
	}
}

// resets returns the words that take away the properties which are not wanted, and the keys that none does.
func (c *menuChange) resets(old, wanted item) (words, stuck []string) {
	for _, word := range propertyWords(old.properties) {
		key, _, _ := strings.Cut(strings.TrimPrefix(word, "!"), "=")
		if _, isWanted := wanted.properties[key]; isWanted || word[0] == '!' {
			continue
		}
		if reset, _ := applyRules(c.Tree.Undo, c.header.plain+" "+word); reset != "" {
			words = append(words, reset)
		} else {
			stuck = append(stuck, key)
		}
	}
	return words, stuck
}

// update sets the properties in which an item differs. It is not made anew, since others may name it.
func (c *menuChange) update(old, wanted item) {
	resets, stuck := c.resets(old, wanted)
	if len(stuck) > 0 {
		note(&c.plan.Impossible, old.Node, "the default of "+strings.Join(stuck, " and ")+" is not known")
	}
	if len(resets) > 0 {
		note(&c.plan.Extra, old.Node, "")
	}
	c.set(old, wanted, resets)
}

func (c *menuChange) set(old, wanted item, resets []string) {
	values := propertyWords(old.lacks(wanted.properties))
	if len(values) > 0 {
		note(&c.plan.Missing, wanted.Node, "")
	}
	if old.verb == "add" {
		old.target = c.all.search(old)
	}
	if len(values)+len(resets) > 0 {
		c.send(wanted.Line, slices.Concat([]string{"set", old.target}, values, resets)...)
	}
}

func (s paths) hold(p *Plan, stored, change *Node, options HoldOptions) {
	had, named := s.levelOf(stored.Children, s.Tree.isIgnored), s.levelOf(change.Children, s.Tree.isIgnored)
	exactFrom, exactTo := &Node{}, &Node{}
	for _, header := range had.nodes {
		if options.Exact.MatchString(header.plain) {
			exactFrom.Children = append(exactFrom.Children, header)
		}
	}
	for _, header := range named.nodes {
		if options.Exact.MatchString(header.plain) {
			wanted := *header
			wanted.Children = slices.DeleteFunc(slices.Clone(header.Children), func(n *Node) bool { return itemOf(n).verb == "remove" })
			exactTo.Children = append(exactTo.Children, &wanted)
		} else {
			s.newMenuChange(p, header, childrenOf(had.byLine[header.plain]), header.Children).hold(options)
		}
	}
	s.diff(p, exactFrom, exactTo)
}

// hold sends the items of a change file that the menu lacks.
func (c *menuChange) hold(options HoldOptions) {
	gone := map[*Node]bool{}
	live := func(items []item) []item {
		return slices.DeleteFunc(slices.Clone(items), func(it item) bool { return gone[it.Node] })
	}
	for i, it := range c.to.items {
		same, found := live(c.from.byIdentity()[it.identity()]), []item(nil)
		if conditions := it.conditions(); conditions != nil {
			found = live(c.from.having(conditions))
		}
		switch {
		case it.verb == "add" && len(live(c.from.having(it.properties))) > 0:
		case strings.Contains(it.Text, Redacted) && (it.verb != "set" || !holdAll(slices.Concat(same, found), it)):
			note(&c.plan.Impossible, it.Node, redactedReason)
		case it.verb == "add" && len(same) > 0:
			c.set(same[0], it, nil)
		case it.verb == "set" && holdAll(slices.Concat(same, found), it):
		case it.verb == "add" || it.verb == "set":
			note(&c.plan.Missing, it.Node, "")
			c.send(it.Line, it.Text)
		case it.verb != "remove" || it.conditions() == nil:
			if note(&c.plan.Unsure, it.Node, tracelessReason); !options.SkipUnsure {
				c.send(it.Line, it.Text)
			}
		case len(found) > 0 && !areAddedAgain(found, c.to.items[i+1:], it.conditions()):
			for _, old := range found {
				note(&c.plan.Extra, old.Node, "")
				gone[old.Node] = true
			}
			c.send(it.Line, it.Text)
		}
	}
}

// holdAll reports whether the items that a "set" acts on have its properties. With none, it may set only defaults.
func holdAll(items []item, set item) bool {
	if len(items) == 0 {
		items = []item{{}}
	}
	return !slices.ContainsFunc(items, func(it item) bool { return len(it.lacks(set.properties)) > 0 })
}

// areAddedAgain reports whether the later lines of a file add just the items that a "remove" finds.
func areAddedAgain(found, later []item, conditions map[string]string) bool {
	added := slices.DeleteFunc(slices.Clone(later), func(it item) bool { return it.verb != "add" || len(it.lacks(conditions)) > 0 })
	return slices.EqualFunc(found, added, func(a, b item) bool { return a.plain == b.plain })
}
