package config

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// An index finds a line of a change file among the lines of a stored section,
// without comparing it with each of them.
type index struct {
	*Syntax
	level
	words     map[*Node][]string
	byValue   map[string][]*Node // by the valueOf each word
	byNumber  map[string]*Node   // by the words up to a sequence number
	bySetting map[string][]*Node
}

func (s *Syntax) newIndex(lines []*Node) *index {
	return &index{Syntax: s, level: s.levelOf(lines, s.Tree.isIgnored)}
}

// build does the work that a file with only exact lines never needs.
func (x *index) build() {
	if x.words != nil {
		return
	}
	x.words, x.byValue, x.byNumber, x.bySetting = map[*Node][]string{}, map[string][]*Node{}, map[string]*Node{}, map[string][]*Node{}
	for _, n := range x.nodes {
		words, setting := wordsOf(n.plain), x.settingOf(n)
		x.words[n], x.bySetting[setting] = words, append(x.bySetting[setting], n)
		if at := sequenceNumber(words); at >= 0 {
			x.byNumber[strings.Join(words[:at+1], " ")] = n
		}
		for _, word := range words {
			if value := valueOf(word); value != "" && !slices.Contains(x.byValue[value][max(0, len(x.byValue[value])-1):], n) {
				x.byValue[value] = append(x.byValue[value], n)
			}
		}
	}
}

// valueOf returns the part of an address or a name with a number that no device rewrites, or "".
func valueOf(word string) string {
	if prefix, err := netip.ParsePrefix(word); err == nil {
		return prefix.Masked().String()
	}
	if address, err := netip.ParseAddr(word); err == nil {
		return address.String()
	}
	if name, number := cutName(word); name != "" || strings.Contains(number, "/") {
		return number
	}
	return ""
}

// candidates returns the lines that share the rarest value in words.
func (x *index) candidates(words []string) []*Node {
	x.build()
	fewest := x.nodes
	for _, word := range words {
		if value := valueOf(word); value != "" && len(x.byValue[value]) < len(fewest) {
			fewest = x.byValue[value]
		}
	}
	return fewest
}

// find returns the line that certainly says what n does, or nil.
func (x *index) find(n *Node) *Node {
	if found := x.byLine[n.plain]; found != nil || len(x.nodes) == 0 || strings.Contains(n.plain, "\n") {
		return found
	}
	typed := joinInterfaceName(wordsOf(n.plain))
	networks := withNetworks(typed)
	for _, stored := range x.candidates(typed) {
		if isStoredAs(x.words[stored], typed) || isStoredAs(x.words[stored], networks) {
			return stored
		}
	}
	return nil
}

// findHashed returns a line that may be n with its secret hashed, or nil.
func (x *index) findHashed(n *Node) *Node {
	typed := wordsOf(n.plain)
	at := slices.IndexFunc(typed, isSecretKeyword)
	if at < 0 || at == len(typed)-1 || isHashed(typed[at+1:at+2]) {
		return nil
	}
	for _, stored := range x.candidates(typed[:at]) {
		if x.mayBeRewritten(x.words[stored], typed) {
			return stored
		}
	}
	return nil
}

// startingWith returns the lines that the negation of words removes.
func (x *index) startingWith(words []string) (lines []*Node) {
	if len(words) == 0 {
		return nil
	}
	words = joinInterfaceName(words)
	networks := withNetworks(words)
	for _, stored := range x.candidates(words) {
		if isCoveredBy(x.words[stored], words) || isCoveredBy(x.words[stored], networks) {
			lines = append(lines, stored)
		}
	}
	return lines
}

// withSetting returns the lines that n replaces.
func (x *index) withSetting(n *Node) []*Node {
	x.build()
	return x.bySetting[x.settingOf(n)]
}

// withSameNumber returns the entry that has the sequence number of n, or nil.
func (x *index) withSameNumber(n *Node) *Node {
	x.build()
	words := wordsOf(n.plain)
	if _, negated := x.positive(n.plain); negated {
		return nil
	}
	return x.byNumber[strings.Join(words[:sequenceNumber(words)+1], " ")]
}

// sameWords reports whether a line is stored as it was typed, but for abbreviations and quotes.
func sameWords(stored, typed *Node) bool {
	return stored.plain == typed.plain || spellsOut(wordsOf(stored.plain), wordsOf(typed.plain))
}

func quoted(n *Node) string { return strconv.Quote(n.Text) }
