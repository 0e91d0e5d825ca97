package config

import (
	"fmt"
	"slices"
	"strings"
)

// indented is the style of IOS and of most others: a section's lines are indented under it.
type indented struct{ *Syntax }

// An openSection is a line that later ones may go under.
type openSection struct {
	*Node
	indent int
}

type indentedParser struct {
	*Syntax
	isChange bool
	isFlat   bool // no line is indented
	open     []openSection
}

func (s indented) parse(lines []string, isChange bool) (*Node, error) {
	root := &Node{}
	p := indentedParser{Syntax: s.Syntax, isChange: isChange, open: []openSection{{root, -1}}}
	statements, err := p.statements(lines)
	if err != nil {
		return nil, err
	}
	commands := slices.DeleteFunc(slices.Clone(statements), func(n openSection) bool { return isComment(n.Text) })
	p.isFlat = !slices.ContainsFunc(commands, func(n openSection) bool { return n.indent != commands[0].indent })
	for _, statement := range statements {
		if err := p.place(statement); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// statements returns a node for each command and comment, not yet in any section.
func (p *indentedParser) statements(lines []string) (all []openSection, err error) {
	all = make([]openSection, 0, len(lines))
	for i := 0; i < len(lines); i++ {
		n := &Node{Text: strings.TrimSpace(lines[i]), Line: i + 1}
		if n.Text == "" || len(all) == 0 && p.Preamble.MatchString(n.Text) {
			continue
		}
		all = append(all, openSection{n, indentOf(lines[i])})
		n.plain = p.plainLine(n.Text, p.isChange)
		if _, opens := p.opening(n.Text); !opens && !p.Unfinished.MatchString(n.Text) {
			continue
		}
		switch statement, err := p.statement(lines[i:]); {
		case err == nil:
			n.Text = strings.TrimSpace(strings.Join(lines[i:i+len(statement.Lines)], "\n"))
			n.plain = p.plainText(statement)
			i += len(statement.Lines) - 1
		case p.isChange || p.Banner.Opens.MatchString(n.Text): // Some releases show a certificate without its last line.
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	return all, nil
}

// plainLine returns the form of a line that is compared.
func (s *Syntax) plainLine(line string, mayBeAbbreviated bool) string {
	if s.Volatile.MatchString(line) {
		line = strings.TrimSpace(s.Comparable(line))
	}
	if line = squeeze(line); mayBeAbbreviated {
		return s.expandKeywords(line)
	}
	return line
}

// plainText returns a block's command, and under it its text without the
// delimiters and the spaces, which devices show in their own way.
func (s *Syntax) plainText(statement Statement) string {
	text := strings.Join(statement.Lines, "\n")
	o, opens := s.opening(statement.Command())
	if !opens {
		return text
	}
	command, body := text[:o.textStart-len(o.delimiter)], strings.TrimSuffix(strings.TrimSpace(text[o.textStart:]), o.delimiter+o.terminator)
	lines := []string{squeeze(strings.TrimSpace(command))}
	for line := range strings.Lines(strings.Trim(body, "\n")) {
		if line = strings.TrimRight(line, " \t\n"); o.block != &s.Banner {
			line = strings.TrimSpace(line)
		}
		lines = append(lines, line)
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

// expandKeywords spells out the start of a command, as "no sh" is "no shutdown".
func (s *Syntax) expandKeywords(line string) string {
	const minFirstWord = 2
	rest, _ := s.positive(line)
	words := strings.Split(rest, " ")
	for _, keyword := range s.Tree.Keywords {
		if len(words[0]) < minFirstWord || !strings.HasPrefix(keyword, words[0]) {
			continue
		}
		if full := strings.Fields(keyword); len(full) <= len(words) && slices.EqualFunc(full, words[:len(full)], strings.HasPrefix) {
			copy(words, full)
			break
		}
	}
	return line[:len(line)-len(rest)] + strings.Join(words, " ")
}

func (p *indentedParser) innermost() openSection { return p.open[len(p.open)-1] }

func (p *indentedParser) closeWhile(ended func(openSection) bool) {
	for len(p.open) > 1 && ended(p.innermost()) {
		p.open = p.open[:len(p.open)-1]
	}
}

// place puts a line in its section.
func (p *indentedParser) place(n openSection) error {
	facts := &p.Tree
	switch {
	case isComment(n.Text):
		if facts.Separator.MatchString(n.Text) {
			p.closeWhile(func(o openSection) bool { return o.indent >= n.indent })
		}
		return nil
	case facts.Framing.MatchString(n.plain) && !p.inWholeSection(n):
		p.closeWhile(func(o openSection) bool { return !o.opens || o.indent > n.indent })
		if last := p.innermost(); len(p.open) > 1 && last.indent == n.indent {
			last.guessed, p.open = false, p.open[:len(p.open)-1]
		}
		return nil
	}
	atTop := facts.Sections.MatchString(n.plain)
	nested := facts.Subsections.MatchString(n.plain)
	p.closeWhile(func(o openSection) bool {
		return o.indent > n.indent || o.indent == n.indent && !p.takesUnindented(o, n, atTop, nested)
	})
	parent := p.innermost()
	if parent.indent == n.indent {
		parent.guessed = !facts.isWhole(parent.Node)
	}
	n.opens = atTop && len(p.open) == 1 || nested && len(p.open) > 1
	p.open = append(p.open, n)
	return parent.add(n.Node)
}

// inWholeSection reports whether a line is part of a text such as a route policy, and not its end.
func (p *indentedParser) inWholeSection(n openSection) bool {
	if len(p.open) < 2 {
		return false
	}
	end, whole := applyRules(p.Tree.Whole, p.open[1].plain)
	return whole && n.plain != end
}

// takesUnindented reports whether a line of a change file goes in a section that has the same indent.
func (p *indentedParser) takesUnindented(section, n openSection, opensAtTop, opensNested bool) bool {
	isOuter := section.depth() == 1
	switch {
	case !p.isChange || !section.opens || len(section.Children) > 0 && !p.isFlat && !section.guessed:
		return false
	case p.Tree.isWhole(section.Node):
		return true
	case isOuter && !p.isFlat, opensNested && !isOuter:
		return false
	}
	line, _ := p.positive(n.plain)
	return !p.isFlat || !opensAtTop && !p.Tree.Sections.MatchString(line) && !p.Tree.Globals.MatchString(line)
}

func (s indented) diff(p *Plan, from, to *Node) {
	from, to = s.Tree.alignSpans(from, to)
	newDiffer(s.Syntax, s, p, to).section(from, to)
}

func (s indented) hold(p *Plan, stored, change *Node, options HoldOptions) {
	stored, change = s.Tree.alignSpans(stored, change)
	newHolder(newDiffer(s.Syntax, s, p, change), stored, options).section(stored, change, false)
}

func (s indented) exit(section *Node) string {
	if end, whole := applyRules(s.Tree.Whole, section.plain); whole {
		return end
	}
	if section.guessed { // If the guess is wrong, the device has left it already, and would leave the mode.
		return ""
	}
	return s.Tree.Exit
}

func (s indented) undo(n *Node) string {
	line := firstLine(n.plain)
	if command, ok := applyRules(s.Tree.Undo, line); ok {
		return command
	}
	if rest, negated := s.positive(line); negated {
		return rest
	}
	return s.Negation + " " + s.settingOf(n)
}

func (s indented) negated(n *Node) (words []string) {
	if rest, negated := s.positive(n.plain); negated {
		return wordsOf(rest)
	}
	return nil
}

func (s indented) reorder(d differ, from, to *Node) { d.retypeEntries(from, to) }
