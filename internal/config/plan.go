package config

import (
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	redactedReason  = "its secret was redacted"
	tracelessReason = "the configuration does not show such a line"
	hashedReason    = "the device shows its secret hashed, so the two cannot be compared"
)

// A Plan is the commands that lead from one configuration to another, and why.
type Plan struct {
	// Commands are in a safe order, with the lines that enter and leave sections.
	Commands []Command

	Missing []Finding // wanted, and not there
	Extra   []Finding // there, and not wanted
	// Unsure lines of a change file may be in force already: the device hashes or hides them.
	Unsure []Finding
	// Rewritten lines of a change file are there in another form, and are not sent.
	Rewritten []Finding
	// Impossible differences have no command.
	Impossible []Finding
	// Risks are what a person should know before the commands are sent.
	Risks []Finding
}

// A Command is one line to type.
type Command struct {
	Text string
	Line int // where the wanted configuration or the change file has it, or 0
}

// A Finding is a line that a Plan has something to say about.
type Finding struct {
	Node   *Node
	Reason string // empty for a line that is simply missing or extra
}

// Lines returns the text of the commands.
func (p *Plan) Lines() []string {
	lines := make([]string, len(p.Commands))
	for i, command := range p.Commands {
		lines[i] = command.Text
	}
	return lines
}

// Differs reports whether the device certainly is not as wanted.
func (p *Plan) Differs() bool { return len(p.Missing)+len(p.Extra)+len(p.Impossible) > 0 }

// CommandsTo returns the plan that turns the configuration t into wanted, which is of the same platform.
func (t *Tree) CommandsTo(wanted *Tree) *Plan {
	p := &Plan{}
	t.syntax.style().diff(p, t.Root, wanted.Root)
	return p
}

// HoldOptions adjust CommandsToHold.
type HoldOptions struct {
	// Exact matches the sections and lines that must have nothing beyond the change file.
	Exact pattern.Set
	// SkipUnsure leaves the Unsure lines out of the commands.
	SkipUnsure bool
}

// CommandsToHold returns the plan that makes the configuration t hold a change
// file: it adds what is missing, and removes what the file negates.
func (t *Tree) CommandsToHold(change *Tree, options HoldOptions) *Plan {
	p := &Plan{}
	t.syntax.style().hold(p, t.Root, change.Root, options)
	return p
}

// Style returns the style that t was read in. Only trees of one style can be compared.
func (t *Tree) Style() Style { return t.syntax.Tree.Style }

// send adds a command, which may have several lines, at a depth of sections from 0.
func (p *Plan) send(depth int, text string, line int) {
	for part := range strings.SplitSeq(strings.Repeat(" ", depth)+text, "\n") {
		if p.Commands = append(p.Commands, Command{part, line}); line > 0 {
			line++
		}
	}
}

// within puts the commands of body between those that enter and leave a section.
// If body has none, neither is sent, unless the section is new.
func (p *Plan) within(section *Node, exit string, isNew bool, body func()) {
	start, depth := len(p.Commands), section.depth()-1
	p.send(depth, section.Text, section.Line)
	entered := len(p.Commands)
	switch body(); {
	case len(p.Commands) == entered && !isNew:
		p.Commands = slices.Delete(p.Commands, start, entered)
	case exit != "":
		p.send(depth, exit, 0)
	}
}

// sendBeforeHeader adds a command at the top, before the section that has just been entered.
func (p *Plan) sendBeforeHeader(text string) {
	p.Commands = slices.Insert(p.Commands, len(p.Commands)-1, Command{Text: text})
}

func note(list *[]Finding, n *Node, reason string) { *list = append(*list, Finding{n, reason}) }
