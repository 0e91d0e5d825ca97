package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// ErrNotBegun marks the failure of a change that did not get into configuration mode.
var ErrNotBegun = errors.New("nothing was applied")

// ChangeOptions adjust one change.
type ChangeOptions struct {
	Yes    bool // agree when the device asks whether to go on
	Strict bool // stop at an unknown reply that reading back cannot settle
	// BeforeSend, if set, is called before each line is typed. An error from it stops the change.
	BeforeSend func(Line) error

	// Sources is set for lines that were computed. It has each one's number in the user's file, or 0.
	Sources []int
	// PassOver, if set, is told of a refusal that the change could go on after, and says whether to.
	PassOver func(number int, refusal error) bool
	// Hold stays in configuration mode after the commit, where leaving it would revert that.
	Hold bool
	// PartlyStaged says that some lines take effect before the commit, so none is known to be discarded.
	PartlyStaged bool
}

// A Change says what became of the lines of a change. A line that is in no list
// was refused or never sent.
type Change struct {
	Applied   []Line
	Discarded []Line // taken by the device, and dropped before a commit
	Uncertain []Line // perhaps in effect
	Warnings  []string
}

// A Line is one line of a change, with its secrets masked.
type Line struct {
	Number int // from 1; 0 for a line that was computed, and is in no file
	Text   string
}

// Configure applies lines, and stops at the first that is shown not to be in
// effect. Where the platform commits, it commits them all or discards them. The
// Change is valid with an error too.
func (d *Device) Configure(ctx context.Context, lines []string, options ChangeOptions) (Change, error) {
	if !d.platform.CanConfigure() {
		err := d.cannot("change the configuration")
		if d.platform.Configure.Unsupported { // A file that extends this one inherits it.
			err = fmt.Errorf("%w, and set configure.unsupported = false there", err)
		}
		return Change{}, err
	}
	plan, err := d.platform.plan(lines, 1)
	if err != nil {
		return Change{}, fault.Errorf(fault.Script, "%s; nothing was sent", d.dialog.Secrets.Mask(err.Error()))
	}
	if len(plan) == 0 {
		return Change{}, nil
	}
	t := &transaction{device: d, options: options, lines: lines}
	if err := t.begin(ctx); err != nil {
		return Change{}, fmt.Errorf("%w; %w", err, ErrNotBegun)
	}
	if err := t.apply(ctx, plan); err != nil {
		if d.dialog.State() == dialog.Ready {
			_ = t.discard(ctx) // The fate of each line says how that went.
		}
		return t.result(), fmt.Errorf("%w; %s", err, t.describe())
	}
	return t.result(), nil
}

// CheckChange returns what Configure would find wrong with lines before it sent any.
func (p *Platform) CheckChange(lines []string) error {
	if _, err := p.plan(lines, 1); err != nil {
		return fmt.Errorf("%w; nothing was sent", err)
	}
	return nil
}

// plan groups lines into statements, less the commands round a pasted change that the driver gives itself.
func (p *Platform) plan(lines []string, number int) ([]config.Statement, error) {
	if at := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, config.Redacted) }); at >= 0 {
		return nil, fmt.Errorf("line %d: %s stands for a secret that was removed", number+at, config.Redacted)
	}
	plan, err := p.Syntax.Statements(lines, number)
	mode := &p.Configure
	if len(plan) > 0 && (config.Abbreviates(plan[0].Command(), mode.Enter) || config.Abbreviates(plan[0].Command(), p.usualEnter)) {
		plan = plan[1:]
	}
	for _, closing := range []string{mode.Leave, mode.Commit} {
		if last := len(plan) - 1; last >= 0 && mode.Enter != "" && plan[last].Command() == closing {
			plan = plan[:last]
		}
	}
	return plan, err
}

// fate is what has become of a statement that was entered and not refused.
type fate uint8

const (
	applied fate = iota
	staged       // waits for a commit, or for its block to be closed
	discarded
	perhapsCommitted
	unanswered // the device may or may not have taken it
)

type sent struct {
	config.Statement
	fate    fate
	unknown bool // the reply was unknown, and reading back did not settle it
}

// settle gives the staged statements their fate.
func (t *transaction) settle(f fate) {
	if f == discarded && t.options.PartlyStaged {
		f = perhapsCommitted
	}
	for i := len(t.sent) - 1; i >= t.settled; i-- {
		if t.sent[i].fate == staged {
			t.sent[i].fate = f
		}
	}
	t.settled = len(t.sent)
}

func (t *transaction) result() Change {
	change := Change{Warnings: t.warnings}
	for _, s := range t.sent {
		list := &change.Uncertain
		if s.fate == applied && !s.unknown {
			list = &change.Applied
		} else if s.fate == discarded {
			list = &change.Discarded
		}
		for i := range s.Lines {
			*list = append(*list, t.line(s.Statement, i))
		}
	}
	return change
}

// line returns one line of a statement, as the user knows it.
func (t *transaction) line(s config.Statement, index int) Line {
	text := t.device.Mask(s.Lines[index])
	if index == 0 && indent(t.lines[s.Number-1]) > 0 { // "key X" is a secret only inside a section.
		text = strings.TrimLeft(t.device.Mask(" "+text), " ")
	}
	if together := t.maskedTogether(s.Number + index); strings.Contains(together, config.Redacted) && !strings.Contains(text, config.Redacted) {
		text = t.device.dialog.Secrets.Mask(strings.TrimSpace(together))
	}
	return Line{t.source(s.Number + index), text}
}

// maskedTogether returns a line as it is masked among the others, or "". On RouterOS,
// "add name=X" holds a secret only after "/snmp community".
func (t *transaction) maskedTogether(number int) string {
	if t.masked == nil {
		t.masked = strings.Split(t.device.platform.Syntax.Redact(strings.Join(t.lines, "\n")), "\n")
	}
	if len(t.masked) != len(t.lines) { // A secret of several lines has become one.
		return ""
	}
	return t.masked[number-1]
}

// command returns a statement's first line, for a message.
func (t *transaction) command(s config.Statement) string { return strings.TrimSpace(t.line(s, 0).Text) }

// A maskedError is an error whose message has lost a secret.
type maskedError struct {
	message string
	cause   error
}

func (e maskedError) Error() string { return e.message }
func (e maskedError) Unwrap() error { return e.cause }

// maskQuoted masks a statement where an error quotes it, since the error goes into the journal and the reports.
func (t *transaction) maskQuoted(s config.Statement, err error) error {
	if err == nil {
		return nil
	}
	typed := strconv.Quote(t.device.dialog.Secrets.Mask(s.Command()))
	return maskedError{strings.ReplaceAll(err.Error(), typed, strconv.Quote(t.command(s))), err}
}

// source returns where the user's file has a line that is sent, or 0.
func (t *transaction) source(number int) int {
	if t.options.Sources == nil || number == 0 {
		return number
	}
	return t.options.Sources[number-1]
}

// place returns the start of a message about a line, or about the whole change if number is 0.
func (t *transaction) place(number int) string {
	if number = t.source(number); number == 0 {
		return ""
	}
	return fmt.Sprintf("line %d: ", number)
}

// Mask hides the secrets in lines of a configuration: the platform's kinds, and those that we were told of.
func (d *Device) Mask(text string) string {
	return d.dialog.Secrets.Mask(d.platform.Syntax.Redact(text))
}

// describe says in words what became of the lines, for the message of a failure.
func (t *transaction) describe() string {
	var parts []string
	add := func(f fate, label string) bool {
		statements := slices.DeleteFunc(slices.Clone(t.sent), func(s sent) bool { return s.fate != f })
		if len(statements) > 0 {
			parts = append(parts, label+t.name(statements))
		}
		return len(statements) > 0
	}
	if slices.ContainsFunc(t.sent, func(s sent) bool { return s.fate == unanswered }) {
		parts = append(parts, "it may have taken effect")
	}
	some := add(applied, "applied: ")
	some = add(perhapsCommitted, "sent, and perhaps committed: ") || some
	some = add(staged, "sent, but neither committed nor discarded: ") || some
	label := "discarded: "
	if !some {
		label = "nothing was applied; discarded: "
	}
	if !add(discarded, label) && !some {
		parts = append(parts, "nothing before it was applied")
	}
	return strings.Join(parts, "; ")
}

// name gives the numbers of some statements, and quotes the last few.
func (t *transaction) name(statements []sent) string {
	const maxQuoted = 5
	first, last := statements[0].Number, statements[len(statements)-1].LastNumber()
	numbers := fmt.Sprintf("lines %d to %d", first, last)
	if first == last {
		numbers = fmt.Sprintf("line %d", first)
	}
	if t.options.Sources != nil {
		numbers = fmt.Sprintf("%d of the commands", len(statements))
	}
	var quoted []string
	if len(statements) > maxQuoted {
		statements, quoted = statements[len(statements)-maxQuoted:], []string{"…"}
	}
	for _, s := range statements {
		quoted = append(quoted, strconv.Quote(t.command(s.Statement)))
	}
	return numbers + " (" + strings.Join(quoted, ", ") + ")"
}
