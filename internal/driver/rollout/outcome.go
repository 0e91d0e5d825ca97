package rollout

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
)

// An Outcome says what a Rollout did. Its secrets are masked.
type Outcome struct {
	driver.Change // what became of the lines that were sent

	Changed       bool     // the configuration has changed, or after a check, it would
	Commands      []string // those that were computed
	Before, After string   // the configuration, less what is volatile, if it was read at both times
	Saved         bool

	// Different is how the result differs from what was wanted, before any rollback.
	Different []Difference
	// RolledBack says that the change failed, and the device was read and found to be as before.
	RolledBack        bool
	Undone, NotUndone []Difference
}

// A Difference is a line in which a device is not as it should be.
type Difference struct {
	Kind    DifferenceKind
	Section []string // the sections round the line, from the top
	Text    string
}

// DifferenceKind says what is wrong with a line.
type DifferenceKind string

// The kinds of Difference.
const (
	Extra   DifferenceKind = "extra"
	Missing DifferenceKind = "missing"
	Unseen  DifferenceKind = "unseen" // it was sent, and the configuration cannot show its effect
)

func (d Difference) String() string {
	return fmt.Sprintf("%s %q", d.Kind, strings.Join(append(d.Section[:len(d.Section):len(d.Section)], d.Text), " > "))
}

func (o *Outcome) add(more driver.Change) {
	o.Applied, o.Discarded = append(o.Applied, more.Applied...), append(o.Discarded, more.Discarded...)
	o.Uncertain, o.Warnings = append(o.Uncertain, more.Uncertain...), append(o.Warnings, more.Warnings...)
}

// differences lists what a plan would mend or cannot. Present is the tree that it starts from.
func (r *Rollout) differences(plan *config.Plan, present *config.Tree) (list []Difference) {
	for _, f := range plan.Extra {
		list = append(list, r.difference(Extra, f.Node))
	}
	for _, f := range plan.Missing {
		list = append(list, r.difference(Missing, f.Node))
	}
	for _, f := range plan.Impossible {
		root, kind := f.Node, Missing
		for root.Parent != nil {
			root = root.Parent
		}
		if root == present.Root {
			kind = Extra
		}
		list = append(list, r.difference(kind, f.Node))
	}
	return list
}

// difference masks a line together with its sections, which may be what makes it a secret.
func (r *Rollout) difference(kind DifferenceKind, n *config.Node) Difference {
	path := n.Path()
	var text strings.Builder
	for depth, line := range path {
		text.WriteString("\n" + strings.Repeat(" ", depth) + line)
	}
	path = strings.SplitN(r.Device.Mask(text.String())[1:], "\n", len(path))
	for i := range path {
		path[i] = strings.TrimLeft(path[i], " ")
	}
	return Difference{kind, path[:len(path)-1], path[len(path)-1]}
}

// maskLines masks lines together, since a secret may span several.
func (r *Rollout) maskLines(lines []string) []string {
	if len(lines) == 0 {
		return nil
	}
	return strings.Split(r.Device.Mask("\n" + strings.Join(lines, "\n"))[1:], "\n")
}

// maskQuoted masks the lines that a sentence quotes. Its own words stay, although "its secret hashed" looks like a setting.
func (r *Rollout) maskQuoted(sentence string) string {
	start := strings.IndexByte(sentence, '"')
	if start < 0 {
		return sentence
	}
	quoted, err := strconv.QuotedPrefix(sentence[start:])
	if err != nil {
		return r.Device.Mask(sentence)
	}
	line, _ := strconv.Unquote(quoted)
	line = strings.TrimLeft(r.Device.Mask(" "+r.Device.Mask(line)), " ") // "key X" is a secret only inside a section.
	return sentence[:start] + strconv.Quote(line) + r.maskQuoted(sentence[start+len(quoted):])
}

// listDifferences puts each on a line of its own, for a message.
func listDifferences(list []Difference) string {
	const maxListed = 50
	var text strings.Builder
	for _, d := range list[:min(len(list), maxListed)] {
		text.WriteString("\n" + d.String())
	}
	if len(list) > maxListed {
		fmt.Fprintf(&text, "\nand %d more", len(list)-maxListed)
	}
	return text.String()
}
