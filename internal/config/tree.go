package config

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// maxDepth bounds how deep sections nest.
const maxDepth = 100

// ErrNoTree is the error for a Syntax that has no TreeFacts.
var ErrNoTree = errors.New("its configuration cannot be read as a tree")

// A Tree is a configuration or a change file, as lines inside sections. It never changes.
type Tree struct {
	Root   *Node // has no text; its children are the lines at the top
	syntax *Syntax
}

// A Node is one line, or a section with the lines in it.
type Node struct {
	// Text is as it was written, less its indent and any brace or semicolon. For
	// a banner or a certificate it has several lines.
	Text     string
	Line     int // from 1
	Parent   *Node
	Children []*Node

	plain   string // Text in the form that is compared; empty for a volatile line
	partOf  string // the plain form of the span that it was cut from, if it was
	opens   bool   // it is a section, even if an empty one
	guessed bool   // it is a section whose lines were not indented, so its end is not certain
}

// Parse reads a configuration as a device shows it.
func (s *Syntax) Parse(text string) (*Tree, error) { return s.parse(text, false) }

// ParseChange reads a change file, which a person wrote: it may be unindented or
// abbreviated, and a negated line in it says what must not be there. An error names the line.
func (s *Syntax) ParseChange(text string) (*Tree, error) { return s.parse(text, true) }

func (s *Syntax) parse(text string, isChange bool) (*Tree, error) {
	if s.Tree.Style == "" {
		return nil, ErrNoTree
	}
	lines := strings.Split(strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n"), "\n")
	if err := checkOnePart(lines, 1); err != nil {
		return nil, err
	}
	root, err := s.style().parse(lines, isChange)
	if err != nil {
		return nil, err
	}
	return &Tree{Root: root, syntax: s}, nil
}

func lineError(number int, reason, text string) error {
	return fmt.Errorf("line %d: %w", number, &Flaw{Reason: reason, Text: text})
}

// add makes child the last line in n.
func (n *Node) add(child *Node) error {
	if n.depth() >= maxDepth {
		return lineError(child.Line, fmt.Sprintf("sections nest more than %d deep", maxDepth), "")
	}
	child.Parent, n.Children, n.opens = n, append(n.Children, child), true
	return nil
}

// depth returns 0 for the root, and 1 for a line at the top.
func (n *Node) depth() (depth int) {
	for ; n.Parent != nil; n = n.Parent {
		depth++
	}
	return depth
}

// Path returns the text of the sections round n, from the top, and then its own.
func (n *Node) Path() (path []string) {
	for ; n.Parent != nil; n = n.Parent {
		path = append(path, n.Text)
	}
	slices.Reverse(path)
	return path
}

// All yields the lines under n at any depth, in order.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	return !slices.ContainsFunc(n.Children, func(child *Node) bool { return !yield(child) || !child.walk(yield) })
}

// IsSection reports whether n holds lines, or is of a kind that can.
func (n *Node) IsSection() bool { return n.opens }

// String returns n and the lines under it, indented by one space a level.
func (n *Node) String() string {
	var text strings.Builder
	top := max(n.depth(), 1)
	write := func(line *Node) bool {
		text.WriteString(strings.Repeat(" ", line.depth()-top) + line.Text + "\n")
		return true
	}
	if n.Parent != nil {
		write(n)
	}
	n.walk(write)
	return text.String()
}

// sameLines reports whether two lists hold the same lines and sections, in the same order.
func sameLines(a, b []*Node) bool {
	return slices.EqualFunc(a, b, func(a, b *Node) bool { return a.plain == b.plain && sameLines(a.Children, b.Children) })
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// squeeze leaves one space between words, except where they are a person's text.
func squeeze(line string) string {
	isText := strings.Contains(line, `"`) || strings.HasPrefix(line, "description ")
	if isText || !strings.Contains(line, "  ") && !strings.Contains(line, "\t") {
		return line
	}
	return strings.Join(strings.Fields(line), " ")
}
