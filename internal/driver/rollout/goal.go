package rollout

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// maxRounds is how often commands are computed for one aim. A line may have side
// effects, as when FRR removes all of a neighbour with its AS number.
const maxRounds = 3

// A goal is what a Rollout is to reach.
type goal interface {
	// expected returns the configuration that the goal is, if it is a whole one.
	expected() string
	// commands returns what to send, from the reading before.
	commands(r *Rollout) (commands, error)
	// prove judges the reading after.
	prove(ctx context.Context, r *Rollout) error
}

// commands are lines to send, with the fields of ChangeOptions that go with them.
type commands struct {
	lines    []string
	sources  []int
	passOver func(number int, refusal error) bool
}

// commandsOf returns a plan's commands. A removal that is refused stops nothing, since an earlier one may
// have taken its line too, and the next reading will tell. With persevere, no refusal does.
func (r *Rollout) commandsOf(plan *config.Plan, persevere bool) commands {
	c := commands{lines: plan.Lines(), sources: make([]int, len(plan.Commands))}
	for i, command := range plan.Commands {
		c.sources[i] = command.Line
	}
	c.passOver = func(number int, refusal error) bool {
		goOn := persevere || c.sources[number-1] == 0
		if reason := r.Device.Mask(refusal.Error()); goOn && !slices.Contains(r.refused, reason) {
			r.refused = append(r.refused, reason)
		}
		return goOn
	}
	return c
}

// propose notes the first plan of a change.
func (r *Rollout) propose(plan *config.Plan, persevere bool) (commands, error) {
	r.outcome.Changed, r.outcome.Commands = r.Check && plan.Differs(), r.maskLines(plan.Lines())
	for _, f := range slices.Concat(plan.Rewritten, plan.Risks) {
		r.warn(r.about(f))
	}
	if len(plan.Impossible) > 0 && (r.Rollback || r.Check || len(plan.Commands) == 0) { // It could only fail, and be undone.
		r.outcome.Different = r.differences(&config.Plan{Impossible: plan.Impossible}, r.before.tree)
		err := fault.Errorf(fault.Command, "no command mends this (without rollback, the rest is sent):%s", listDifferences(r.outcome.Different))
		if !r.Check || r.Rollback {
			return commands{}, err
		}
		r.warn(err.Error())
	}
	return r.commandsOf(plan, persevere), nil
}

func (r *Rollout) about(f config.Finding) string {
	return fmt.Sprintf("line %d: %q: %s", f.Node.Line, r.difference(Missing, f.Node).Text, r.maskQuoted(f.Reason))
}

// stillDiffers is the failure of a change whose result is not as wanted.
func (r *Rollout) stillDiffers(from string, plan *config.Plan) error {
	r.outcome.Different = r.differences(plan, r.after.tree)
	return fault.Errorf(fault.Command, "the configuration still differs from %s:%s%s", from, listDifferences(r.outcome.Different), r.listRefused())
}

func (r *Rollout) listRefused() string {
	const maxListed = 10
	return strings.Join(append([]string{""}, r.refused[:min(len(r.refused), maxListed)]...), "\n")
}

// typedLines is the goal of Push.
type typedLines []string

func (typedLines) expected() string { return "" }

func (lines typedLines) commands(*Rollout) (commands, error) { return commands{lines: lines}, nil }

func (typedLines) prove(_ context.Context, r *Rollout) error {
	r.outcome.Changed = true
	return nil
}

// Apply makes the configuration hold the lines of a change file, and lack those that it
// negates. The sections that match exact also lose what the file does not have.
func (r *Rollout) Apply(ctx context.Context, lines []string, exact pattern.Set) (Outcome, error) {
	p := r.Device.Platform()
	file, err := p.ChangeTree(strings.Join(lines, "\n"))
	if err != nil {
		return Outcome{}, fault.Errorf(fault.Script, "%s; nothing was sent", r.Device.Mask(err.Error()))
	}
	if err := p.CheckChange(lines); err != nil {
		return Outcome{}, fault.Errorf(fault.Script, "%s", r.Device.Mask(err.Error()))
	}
	return r.run(ctx, &heldLines{file: file, options: config.HoldOptions{Exact: exact}}, true)
}

// heldLines is the goal of Apply.
type heldLines struct {
	file    *config.Tree
	options config.HoldOptions
	first   *config.Plan
}

func (*heldLines) expected() string { return "" }

func (g *heldLines) commands(r *Rollout) (commands, error) {
	g.first = r.before.tree.CommandsToHold(g.file, g.options)
	lines := slices.Concat(slices.Collect(g.file.Root.All()), slices.Collect(r.before.tree.Root.All()))
	for _, exact := range g.options.Exact {
		if !slices.ContainsFunc(lines, func(n *config.Node) bool { return exact.MatchString(n.Text) }) {
			r.warn(fmt.Sprintf("no line matches %s, so nothing is made exact by it", exact))
		}
	}
	for _, f := range g.first.Unsure {
		r.warn(r.about(f) + "; it is sent each time")
	}
	return r.propose(g.first, false)
}

func (g *heldLines) prove(_ context.Context, r *Rollout) error {
	left, syntax := r.after.tree.CommandsToHold(g.file, g.options), &r.Device.Platform().Syntax
	// A secret that is hashed with a new salt each time would make each run a change.
	onlySalts := len(g.first.Unsure) > 0 && len(left.Missing)+len(left.Extra) >= len(g.first.Missing)+len(g.first.Extra) &&
		syntax.Same(syntax.Redact(r.before.text), syntax.Redact(r.after.text))
	r.outcome.Changed = !onlySalts && !syntax.Same(r.before.text, r.after.text)

	// Beside a missing line, an extra one may be that line as the device has rewritten it.
	isRewritten := func(extra config.Finding) bool {
		return len(r.refused) == 0 && slices.ContainsFunc(left.Missing, func(missing config.Finding) bool {
			return len(missing.Node.Path()) == len(extra.Node.Path()) && firstWord(missing.Node.Text) == firstWord(extra.Node.Text)
		})
	}
	if len(left.Impossible) > 0 || slices.ContainsFunc(left.Extra, func(f config.Finding) bool { return !isRewritten(f) }) {
		return r.stillDiffers("the file", left)
	}
	for _, f := range left.Rewritten {
		if !slices.ContainsFunc(g.first.Rewritten, func(known config.Finding) bool { return known.Node.Line == f.Node.Line }) {
			r.warn(r.about(f))
		}
	}
	for _, f := range left.Missing {
		f.Reason = "the device took it, but does not show it as written; it may be a default, or stored in other words"
		if err := r.unproved(r.about(f)); err != nil {
			r.outcome.Different = r.differences(left, r.after.tree)
			return err
		}
	}
	return nil
}

func firstWord(line string) string {
	word, _, _ := strings.Cut(line, " ")
	return word
}

// Restore makes the configuration equal to a whole one, such as a backup.
func (r *Rollout) Restore(ctx context.Context, text string) (Outcome, error) {
	tree, err := r.Device.Platform().BackupTree(text)
	if err != nil {
		return Outcome{}, fault.Errorf(fault.Script, "%s; nothing was sent", r.Device.Mask(err.Error()))
	}
	return r.run(ctx, wholeConfiguration{text, tree}, true)
}

// wholeConfiguration is the goal of Restore.
type wholeConfiguration reading

func (g wholeConfiguration) expected() string { return g.text }

func (g wholeConfiguration) commands(r *Rollout) (commands, error) {
	return r.propose(r.before.tree.CommandsTo(g.tree), !r.Rollback)
}

func (g wholeConfiguration) prove(ctx context.Context, r *Rollout) error {
	sent := r.before.tree.CommandsTo(g.tree).Lines()
	for round := 1; ; round++ {
		r.outcome.Changed = !r.Device.Platform().Syntax.Same(r.before.text, r.after.text)
		left := r.after.tree.CommandsTo(g.tree)
		switch {
		case !left.Differs() && len(left.Commands) == 0:
			return nil
		case round == maxRounds, len(left.Commands) == 0, slices.Equal(left.Lines(), sent), r.timer != nil: // A second commit would confirm the first.
			return r.stillDiffers("the backup", left)
		}
		sent, r.after, r.refused = left.Lines(), reading{}, nil
		r.outcome.Commands = append(r.outcome.Commands, r.maskLines(sent)...)
		if err := r.send(ctx, r.commandsOf(left, !r.Rollback)); err != nil {
			return err
		}
		if err := r.readAfter(ctx, g.text); err != nil {
			return err
		}
	}
}
