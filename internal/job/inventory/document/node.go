package document

import (
	"iter"
	"slices"

	"go.yaml.in/yaml/v3"
)

// Pairs yields the keys and values of a mapping as written, and nothing for any other node.
func Pairs(mapping *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		if !IsMapping(mapping) {
			return
		}
		for pair := range slices.Chunk(mapping.Content, 2) {
			if !yield(Resolve(pair[0]), Resolve(pair[1])) {
				return
			}
		}
	}
}

// Entries is Pairs as Python and Ruby see a mapping: merge keys (<<) are applied, and the
// last of two equal keys counts.
func Entries(mapping *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	var entries [][2]*yaml.Node
	places := map[string]int{}
	put := func(key, value *yaml.Node) {
		if at, found := places[key.Value]; found {
			entries[at] = [2]*yaml.Node{key, value}
		} else {
			places[key.Value], entries = len(entries), append(entries, [2]*yaml.Node{key, value})
		}
	}
	for _, merged := range slices.Backward(Items(merges(mapping))) {
		for key, value := range Entries(merged) {
			put(key, value)
		}
	}
	for key, value := range Pairs(mapping) {
		if key.Tag != "!!merge" {
			put(key, value)
		}
	}
	return func(yield func(key, value *yaml.Node) bool) {
		for _, entry := range entries {
			if !yield(entry[0], entry[1]) {
				return
			}
		}
	}
}

func merges(mapping *yaml.Node) *yaml.Node {
	for key, value := range Pairs(mapping) {
		if key.Tag == "!!merge" {
			return value
		}
	}
	return nil
}

// Get follows keys from a mapping, by the rules of Entries. It returns nil if one is missing.
func Get(node *yaml.Node, keys ...string) *yaml.Node {
	if len(keys) == 0 || node == nil {
		return node
	}
	var found *yaml.Node
	for key, value := range Pairs(node) {
		if key.Value == keys[0] {
			found = value
		}
	}
	for _, merged := range Items(merges(node)) {
		if found == nil {
			found = Get(merged, keys[0])
		}
	}
	return Get(found, keys[1:]...)
}

// Text returns the text of the scalar that Get finds, or "".
func Text(node *yaml.Node, keys ...string) string {
	if node = Get(node, keys...); IsNull(node) {
		return ""
	}
	return node.Value
}

// Items returns the items of a list. Any other value is a list of one, and null is empty.
func Items(node *yaml.Node) []*yaml.Node {
	if IsNull(node) {
		return nil
	}
	if node.Kind != yaml.SequenceNode {
		return []*yaml.Node{node}
	}
	items := make([]*yaml.Node, len(node.Content))
	for at, item := range node.Content {
		items[at] = Resolve(item)
	}
	return items
}

// Resolve returns what an alias stands for, and any other node as it is.
func Resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// IsNull reports whether a node is missing or empty.
func IsNull(node *yaml.Node) bool { return node == nil || node.ShortTag() == "!!null" }

// IsMapping reports whether a node, which may be nil, is a mapping.
func IsMapping(node *yaml.Node) bool { return node != nil && node.Kind == yaml.MappingNode }

// IsList reports whether a node, which may be nil, is a list.
func IsList(node *yaml.Node) bool { return node != nil && node.Kind == yaml.SequenceNode }
