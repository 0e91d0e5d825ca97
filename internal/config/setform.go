package config

import (
	"slices"
	"strings"
)

// A leaf is what one "set" command makes: the path to a statement, with one value of any list.
type leaf struct {
	path string
	node *Node
}

// A setForm is a braced configuration as commands, which is how two are compared.
type setForm struct {
	leaves   []leaf
	inactive []leaf
	emptied  []string // the paths that a change deletes
}

func joinPath(parent string, n *Node) string {
	if parent == "" {
		return n.plain
	}
	return parent + " " + n.plain
}

// withEachValue turns "members [ a b ]" into "members a" and "members b".
func withEachValue(path string) (paths []string) {
	before, list, isList := strings.Cut(path, " [ ")
	if !isList || !strings.HasSuffix(list, "]") || strings.Count(before, `"`)%2 == 1 {
		return []string{path}
	}
	for _, value := range quotedWords(strings.TrimSuffix(list, "]")) {
		paths = append(paths, before+" "+value)
	}
	return paths
}

func (f *setForm) add(facts *TreeFacts, parent string, n *Node) {
	if parent == "" && facts.isIgnored(n) {
		return
	}
	path := joinPath(parent, n)
	if strings.HasPrefix(n.Text, inactiveTag) {
		f.inactive = append(f.inactive, leaf{path, n})
	}
	for _, child := range n.Children {
		f.add(facts, path, child)
	}
	if len(n.Children) == 0 {
		for _, path := range withEachValue(path) {
			f.leaves = append(f.leaves, leaf{path, n})
		}
	}
}

func (s braced) setFormOf(lines ...*Node) (f setForm) {
	for _, n := range lines {
		f.add(&s.Tree, "", n)
	}
	return f
}

// pathsOf returns each leaf's path as true, and the shorter ones that lead to it as false.
func pathsOf(leaves []leaf) map[string]bool {
	paths := make(map[string]bool, len(leaves))
	for _, l := range leaves {
		paths[l.path] = true
		for path := shorter(l.path); path != "" && !holds(paths, path); path = shorter(path) {
			paths[path] = false
		}
	}
	return paths
}

func shorter(path string) string { return path[:max(0, strings.LastIndexByte(path, ' '))] }

func holds(paths map[string]bool, path string) bool {
	_, found := paths[path]
	return found
}

func isUnder(path, parent string) bool {
	rest, ok := strings.CutPrefix(path, parent)
	return ok && (rest == "" || rest[0] == ' ')
}

// hold works out what the change would make of the configuration, and returns the way there.
func (s braced) hold(p *Plan, stored, change *Node, options HoldOptions) {
	wanted := s.setFormOf(stored.Children...)
	wanted.drop(func(l leaf) bool { return isExact(l.path, options) })
	for _, n := range change.Children {
		verb, path, _ := strings.Cut(n.plain, " ")
		switch isCommand := !n.opens && commandVerb.MatchString(n.plain); {
		case !isCommand:
			wanted.add(&s.Tree, "", n)
		case verb == "set" && !s.Tree.Ignored.MatchString(path):
			for _, path := range withEachValue(path) {
				wanted.leaves = append(wanted.leaves, leaf{path, n})
			}
		case verb == s.Negation:
			for _, path := range withEachValue(path) {
				wanted.delete(path)
			}
		case verb == "deactivate":
			wanted.inactive = append(wanted.inactive, leaf{path, n})
		case verb == "activate":
			wanted.inactive = slices.DeleteFunc(wanted.inactive, func(l leaf) bool { return l.path == path })
		case verb != "set":
			note(&p.Unsure, n, tracelessReason)
		}
	}
	wanted.keepLastValues(&s.Tree)
	s.diffTo(p, stored, wanted)
	for _, unsure := range p.Unsure {
		if !options.SkipUnsure {
			p.send(0, unsure.Node.plain, unsure.Node.Line)
		}
	}
}

func isExact(path string, options HoldOptions) bool {
	for ; len(options.Exact) > 0 && path != ""; path = shorter(path) {
		if options.Exact.MatchString(path) {
			return true
		}
	}
	return false
}

func (f *setForm) drop(unwanted func(leaf) bool) {
	f.leaves, f.inactive = slices.DeleteFunc(f.leaves, unwanted), slices.DeleteFunc(f.inactive, unwanted)
}

// delete removes a path and no more. The sections round it are left to the device.
func (f *setForm) delete(path string) {
	count := len(f.leaves)
	if f.drop(func(l leaf) bool { return isUnder(l.path, path) }); len(f.leaves) < count {
		f.emptied = append(f.emptied, path)
	}
}

// keepLastValues drops the values that later ones replace.
func (f *setForm) keepLastValues(facts *TreeFacts) {
	last, keys := map[string]string{}, map[string]string{}
	for _, l := range f.leaves {
		if key, ok := keyIn(facts.Replaces, l.path); ok {
			last[key], keys[l.path] = l.path, key
		}
	}
	f.leaves = slices.DeleteFunc(f.leaves, func(l leaf) bool { return keys[l.path] != "" && last[keys[l.path]] != l.path })
}
