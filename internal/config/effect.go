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

// shownWords returns the words of a stored command, without the text of any block.
func shownWords(n *Node) []string {
	parts := strings.Split(n.Text, "\\\n") // RouterOS breaks long lines.
	for i, part := range parts {
		parts[i] = part[indentOf(part):]
	}
	return wordsOf(firstLine(strings.Join(parts, "")))
}

// findOutwards looks where a command line would: in n, and then in the sections round it.
func (n *Node) findOutwards(matches func(words []string) bool) *Node {
	for ; n != nil; n = n.Parent {
		if at := slices.IndexFunc(n.Children, func(child *Node) bool { return matches(shownWords(child)) }); at >= 0 {
			return n.Children[at]
		}
	}
	return nil
}

func (n *Node) holdsAnywhere(matches func(words []string) bool) bool {
	return !n.walk(func(line *Node) bool { return !matches(shownWords(line)) })
}

// EffectOf looks in a configuration for the last of the statements that were
// typed. The earlier ones say which section it went to.
func (s *Syntax) EffectOf(typed []Statement, text string) Effect {
	statement := typed[len(typed)-1]
	if len(statement.Lines) > 1 {
		return effectOfText(statement, text)
	}
	words := wordsOf(statement.Command())
	same := func(stored []string) bool { return spellsOut(stored, words) }
	similar := func(stored []string) bool { return s.mayBeRewritten(stored, words) }
	root, err := indented{s}.parse(strings.Split(text, "\n"), false) // Indents nest lines as they were typed, whatever the style.
	if err != nil {
		return Unknown
	}
	section, unseen := root.follow(typed[:len(typed)-1])
	switch {
	case len(words) == 0:
		return Unknown
	case unseen != nil && (!isRange(unseen) || root.holdsAnywhere(same) || root.holdsAnywhere(similar) || s.isNegation(words)):
		return Unknown
	case section.findOutwards(same) != nil:
		return InEffect
	case s.isNegation(words) && section.findOutwards(func(stored []string) bool { return startsWith(stored, words[1:]) }) != nil:
		return NotInEffect
	case s.isNegation(words), s.Traceless.MatchString(statement.Command()), section.findOutwards(similar) != nil:
		return Unknown
	case len(words) == 1 && section == root: // A lone word at the top is an action more often than a setting.
		return Unknown
	}
	return NotInEffect
}

// follow returns the line under which a command would go after the given ones.
// If they opened a section that the configuration does not show, it returns its words too.
func (n *Node) follow(typed []Statement) (section *Node, unseen []string) {
	section = n
	for _, statement := range typed {
		words := wordsOf(statement.Command())
		found := section.findOutwards(func(stored []string) bool { return slices.Equal(stored, words) })
		if found == nil {
			found = section.findOutwards(func(stored []string) bool { return spellsOut(stored, words) })
		}
		switch {
		case found != nil && (unseen == nil || found.Parent == n):
			section, unseen = found, nil
		case found == nil && statement.Opens:
			section, unseen = n, words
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
