package config

import (
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// Style names the way in which a configuration shows its sections.
type Style string

// The styles.
const (
	Indented Style = "indented" // as in IOS
	Braced   Style = "braces"   // as in Junos, whose "set" form is read too
	Edit     Style = "edit"     // "config" and "edit", as in FortiOS
	Paths    Style = "paths"    // as in RouterOS
)

// Styles lists them all.
func Styles() []Style { return []Style{Indented, Braced, Edit, Paths} }

// A style reads and compares the configurations of one Style.
type style interface {
	parse(lines []string, isChange bool) (root *Node, err error)
	diff(p *Plan, from, to *Node)
	hold(p *Plan, stored, change *Node, options HoldOptions)
}

func (s *Syntax) style() style {
	switch s.Tree.Style {
	case Braced:
		return braced{s}
	case Edit:
		return edit{s}
	case Paths:
		return paths{s}
	default:
		return indented{s}
	}
}

// TreeFacts say how a platform's lines nest, replace each other and are removed.
// Patterns see a line without its indent, and with one space between words.
type TreeFacts struct {
	Style Style // empty if the platform has no tree

	Exit      string           // leaves a section
	Framing   pattern.Set      // lines that only enter or leave a mode, such as "exit-address-family"
	Separator *pattern.Pattern // a comment that ends a section, as # does on VRP
	Ignored   pattern.Set      // lines that are shown but are no setting, such as "version 15.2"

	// These four find the sections of a file that is not indented.
	Sections    pattern.Set // lines at the top that open a section
	Subsections pattern.Set // lines that open one inside another
	Globals     pattern.Set // other lines that belong at the top
	Keywords    []string    // the starts of commands, which abbreviations are expanded to

	// Replaces match lines that take the place of any other with the same key:
	// the first group, or else the match. The negated key removes such a line.
	Replaces pattern.Set
	Undo     []Rule      // other ways to remove a line; an empty Text says that there is none
	Defaults pattern.Set // lines that are in force, and not shown, until they are negated
	// Lists match lines that stand for one line for each member of their first group, as "vlan 10,20-22" does.
	Lists pattern.Set
	Range string // stands between the ends of a range in such a list, if not "-"
	// Spans match sections for a run of numbers, which their first group holds, as in "line vty 0 15".
	Spans pattern.Set
	// Ordered match sections whose order matters. With a group, they match the
	// entries of a list that has no section, and the group names the list.
	Ordered   pattern.Set
	Renumber  []Rule      // for such a section, the command that numbers its entries in steps of {step}
	Whole     []Rule      // sections that are always typed whole, and the line that ends them
	Permanent pattern.Set // sections that can be emptied but not removed
	First     pattern.Set // what other lines depend on: it is made first, and removed last
	Last      pattern.Set // commands that go last in their section, such as "no shutdown"
	// Moves match lines that leave their section when another gains them, as a port leaves its untagged VLAN.
	Moves  pattern.Set
	Clears []Clearing
}

// A Rule gives a text for the lines that match. In it, $1 stands for the first group.
type Rule struct {
	Line *pattern.Pattern
	Text string
}

// A Clearing says that adding or removing a line removes others in its section,
// as a change of VRF does with an interface's addresses.
type Clearing struct{ Line, Cleared *pattern.Pattern }

// applyRules returns the text of the first rule that matches line.
func applyRules(rules []Rule, line string) (text string, matched bool) {
	for _, rule := range rules {
		if text, matched = rule.Line.Expand(line, rule.Text); matched {
			break
		}
	}
	return text, matched
}

// keyIn returns the first group, or else the match, of the first pattern that matches line.
func keyIn(patterns pattern.Set, line string) (key string, matched bool) {
	for _, p := range patterns {
		if span, _, matched := p.FirstGroup(line); matched {
			return strings.TrimSpace(line[span.Start:span.End]), true
		}
	}
	return "", false
}

// positive returns line without its negation.
func (s *Syntax) positive(line string) (rest string, negated bool) {
	if rest, ok := strings.CutPrefix(line, s.Negation); ok && strings.HasPrefix(rest, " ") {
		return rest[1:], true
	}
	return line, false
}

// settingOf names what a line sets. Lines with the same setting replace each other, as a line and its negation do.
func (s *Syntax) settingOf(n *Node) string {
	line, _ := s.positive(firstLine(n.plain))
	if key, ok := keyIn(s.Tree.Replaces, line); ok {
		return key
	}
	return line
}

// listOf returns the name of the ordered list that a line is an entry of, as "access-list 10", or "".
func (f *TreeFacts) listOf(n *Node) string {
	for _, p := range f.Ordered {
		if span, isGroup, _ := p.FirstGroup(n.plain); isGroup {
			return n.plain[span.Start:span.End]
		}
	}
	return ""
}

func (f *TreeFacts) isOrdered(section *Node) bool {
	return f.Ordered.MatchString(section.plain) && f.listOf(section) == ""
}

func (f *TreeFacts) isWhole(section *Node) bool {
	_, whole := applyRules(f.Whole, section.plain)
	return whole
}

func (f *TreeFacts) isIgnored(n *Node) bool { return n.plain == "" || f.Ignored.MatchString(n.plain) }
