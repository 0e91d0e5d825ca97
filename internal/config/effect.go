package config

import (
	"slices"
	"strings"
)

// Effect is what a configuration shows of a statement that was typed.
type Effect uint8

// The effects.
const (
	Unknown Effect = iota // it may have left no trace, or been rewritten
	InEffect
	NotInEffect
)

// An outline is a line of a configuration, with those that are indented under it.
type outline struct {
	words    []string
	indent   int
	parent   *outline
	children []*outline
}

func (s *Syntax) outlineOf(text string) *outline {
	root := &outline{indent: -1}
	last, free, end := root, s.FreeText(text), 0
	for line := range strings.Lines(text) {
		start := end
		if end += len(line); isComment(line) || strings.TrimSpace(line) == "" || free.Contain(start) {
			continue
		}
		if strings.HasSuffix(text[:start], "\\\n") {
			last.words = wordsOf(strings.TrimSuffix(strings.Join(last.words, " "), "\\") + line[indentOf(line):])
			continue
		}
		parent := last
		for parent.indent >= indentOf(line) {
			parent = parent.parent
		}
		last = &outline{words: wordsOf(line), indent: indentOf(line), parent: parent}
		parent.children = append(parent.children, last)
	}
	return root
}

// find looks where a command line would: in o, and then in the sections round it.
func (o *outline) find(matches func(*outline) bool) *outline {
	for ; o != nil; o = o.parent {
		if at := slices.IndexFunc(o.children, matches); at >= 0 {
			return o.children[at]
		}
	}
	return nil
}

func (o *outline) holdsAnywhere(matches func(*outline) bool) bool {
	return slices.ContainsFunc(o.children, func(child *outline) bool { return matches(child) || child.holdsAnywhere(matches) })
}

// EffectOf looks in a configuration for the last of the statements that were
// typed. The earlier ones say which section it went to.
func (s *Syntax) EffectOf(typed []Statement, text string) Effect {
	statement := typed[len(typed)-1]
	if len(statement.Lines) > 1 {
		return effectOfText(statement, text)
	}
	words := wordsOf(statement.Command())
	same := func(o *outline) bool { return spellsOut(o.words, words) }
	similar := func(o *outline) bool { return s.mayBeRewritten(o.words, words) }
	root := s.outlineOf(text)
	section, unseen := root.follow(typed[:len(typed)-1])
	switch {
	case len(words) == 0:
		return Unknown
	case unseen != nil && (!isRange(unseen) || root.holdsAnywhere(same) || root.holdsAnywhere(similar) || s.isNegation(words)):
		return Unknown
	case section.find(same) != nil:
		return InEffect
	case s.isNegation(words) && section.find(func(o *outline) bool { return startsWith(o.words, words[1:]) }) != nil:
		return NotInEffect
	case s.isNegation(words), s.Traceless.MatchString(statement.Command()), section.find(similar) != nil:
		return Unknown
	case len(words) == 1 && section == root: // A lone word at the top is an action more often than a setting.
		return Unknown
	}
	return NotInEffect
}

// follow returns the line under which a command would go after the given ones.
// If they opened a section that the configuration does not show, it returns its words too.
func (o *outline) follow(typed []Statement) (section *outline, unseen []string) {
	section = o
	for _, statement := range typed {
		words := wordsOf(statement.Command())
		found := section.find(func(o *outline) bool { return slices.Equal(o.words, words) })
		if found == nil {
			found = section.find(func(o *outline) bool { return spellsOut(o.words, words) })
		}
		switch {
		case found != nil && (unseen == nil || found.parent == o):
			section, unseen = found, nil
		case found == nil && statement.Opens:
			section, unseen = o, words
		}
	}
	return section, unseen
}

// isRange reports whether a header stands for several sections, as in "interface range" or "vlan 2,3".
func isRange(header []string) bool {
	return slices.Contains(header, "range") || strings.Contains(header[len(header)-1], ",")
}

func (s *Syntax) isNegation(words []string) bool { return len(words) > 1 && words[0] == s.Negation }

// effectOfText looks for the inner lines of a block, since a device shows its
// first and last in a way of its own.
func effectOfText(statement Statement, text string) Effect {
	effect := Unknown
	for _, line := range statement.Lines[1 : len(statement.Lines)-1] {
		if line = strings.Trim(line, " \t\\"); !strings.Contains(text, line) {
			return NotInEffect
		} else if line != "" {
			effect = InEffect
		}
	}
	return effect
}

// EffectInPending looks for a statement in a device's list of uncommitted
// changes. Junos shows those as a tree, so only the words can be compared.
func (s *Syntax) EffectInPending(statement Statement, pending string) Effect {
	words, shown := wordsOf(statement.Command()), wordsOf(strings.NewReplacer("[", " ", "]", " ").Replace(pending))
	switch {
	case len(words) < 2 || s.isNegation(words) || s.Traceless.MatchString(statement.Command()) || s.Secrets.MatchString(statement.Command()):
		return Unknown
	case !slices.Contains(shown, words[len(words)-1]):
		return NotInEffect
	}
	for _, word := range words[1:] {
		if !slices.ContainsFunc(shown, func(full string) bool { return abbreviates(word, full) }) {
			return Unknown
		}
	}
	return InEffect
}
