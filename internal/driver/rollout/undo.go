package rollout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
)

// undo takes the device back to the reading before, and says how that went. The journal
// cannot stop it.
func (r *Rollout) undo() string {
	r.refused = nil
	if t := r.timer; t != nil && t.running && t.Held {
		r.revert(t.Revert)
	}
	now, err := r.readOrRecover()
	if err != nil {
		r.outcome.NotUndone = r.differencesIn(r.after)
		for _, line := range slices.Concat(r.outcome.Applied, r.outcome.Uncertain) {
			if r.after.tree == nil {
				r.outcome.NotUndone = append(r.outcome.NotUndone, Difference{Kind: Unseen, Text: line.Text})
			}
		}
		return fmt.Sprintf("NOT rolled back, since the device could not be read: %v%s", err, r.timer.outlook())
	}
	made := r.differencesIn(now)
	if len(made) == 0 { // A timer may have been quicker.
		made = r.differencesIn(r.after)
	}
	if now, err = r.undoByDevice(now); err == nil {
		now, err = r.undoByCommands(now)
	}

	left := r.differencesIn(now)
	remains := map[string]bool{}
	for _, d := range left {
		remains[d.String()] = true
	}
	r.outcome.Undone = slices.DeleteFunc(made, func(d Difference) bool { return remains[d.String()] })
	r.outcome.NotUndone = slices.Concat(left, r.unseenLines())
	switch {
	case err != nil:
		return fmt.Sprintf("NOT proved to be rolled back: %v%s; at the last reading:%s", err, r.timer.outlook(), listDifferences(r.outcome.NotUndone))
	case len(left) > 0:
		return fmt.Sprintf("NOT all rolled back%s:%s%s", r.timer.outlook(), listDifferences(r.outcome.NotUndone), r.listRefused())
	}
	r.outcome.RolledBack, r.outcome.Changed = true, false
	said := "rolled back: the configuration is as it was"
	if err := r.cancel(r.timer); err != nil {
		said += fmt.Sprintf(", but its timer could not be cancelled: %v%s", err, r.timer.outlook())
	}
	if len(r.outcome.NotUndone) > 0 {
		said += "; but it does not show these lines, so they were NOT undone:" + listDifferences(r.outcome.NotUndone)
	}
	return said
}

// differencesIn says how a reading, which may be empty, differs from the one before.
func (r *Rollout) differencesIn(now reading) []Difference {
	if now.tree == nil {
		return nil
	}
	return r.differences(now.tree.CommandsTo(r.before.tree), now.tree)
}

// readOrRecover reads the device, in a new session if the change has ended the first.
func (r *Rollout) readOrRecover() (reading, error) {
	now, err := r.read(r.work, r.Device, r.before.text)
	if err == nil || r.work.Err() != nil {
		return now, err
	}
	d, err := r.Sessions.Again(r.work, true)
	if err != nil {
		return reading{}, err
	}
	r.adopt(d)
	return r.read(r.work, d, r.before.text)
}

// undoByDevice uses the device's own mechanism, unless that would take back someone else's commit.
func (r *Rollout) undoByDevice(now reading) (reading, error) {
	syntax, steps := &r.Device.Platform().Syntax, r.Device.Platform().Rollout.Undo
	isOurs := r.commits == 1 && r.after.tree != nil && syntax.Same(now.text, r.after.text)
	switch t := r.timer; {
	case t != nil && t.running && len(t.Revert) > 0 && (t.Commit == "" || isOurs && !syntax.Same(now.text, r.before.text)):
		steps = t.Revert
	case r.checkpoint != "" && !syntax.Same(now.text, r.before.text):
		steps = r.withCheckpoint(r.Device.Platform().Rollout.Checkpoint.Revert)
	case len(steps) == 0 || !isOurs || syntax.Same(now.text, r.before.text):
		return now, nil
	}
	r.revert(steps)
	return r.readAgain(now)
}

// makeCheckpoint goes on without one if the device refuses, as NX-OS does when it has ten.
func (r *Rollout) makeCheckpoint() (drop func(), err error) {
	facts := r.Device.Platform().Rollout.Checkpoint
	if facts.Make == "" || !r.Rollback || r.timer != nil {
		return func() {}, nil
	}
	r.checkpoint = newName()
	if _, err = r.Device.RunSteps(r.work, r.withCheckpoint(facts.Make), nil); isRefusal(err) {
		r.checkpoint = ""
		return func() {}, nil
	}
	return func() {
		if _, err := r.Device.RunSteps(r.work, r.withCheckpoint(facts.Drop), nil); err != nil {
			r.warn(fmt.Sprintf("the checkpoint %s may be left on the device: %v", r.checkpoint, err))
		}
	}, err
}

func (r *Rollout) withCheckpoint(command string) []string {
	return []string{strings.ReplaceAll(command, "{name}", r.checkpoint)}
}

// revert only warns of a failure, since computed commands follow it.
func (r *Rollout) revert(steps []string) {
	_ = r.note(StepRevert, driver.Line{})
	if _, err := r.Device.RunSteps(r.work, r.timer.fill(steps...), slices.Concat(r.timer.answers(), r.Device.Platform().Rollout.UndoAnswers)); err != nil {
		r.warn("the device's own rollback failed: " + err.Error())
	} else if r.timer != nil {
		r.timer.running = false
	}
}

// readAgain returns the last reading if it can get no newer.
func (r *Rollout) readAgain(last reading) (reading, error) {
	now, err := r.readOrRecover()
	if err != nil {
		return last, err
	}
	return now, nil
}

// undoByCommands undoes as much as the device lets it, and agrees to what it asks.
func (r *Rollout) undoByCommands(now reading) (_ reading, err error) {
	var sent []string
	for range maxRounds {
		c := r.commandsOf(now.tree.CommandsTo(r.before.tree), true)
		if len(c.lines) == 0 || slices.Equal(c.lines, sent) {
			break
		}
		sent, r.refused = c.lines, nil
		options := driver.ChangeOptions{Yes: true, Sources: make([]int, len(sent)), PassOver: c.passOver, BeforeSend: func(line driver.Line) error {
			_ = r.note(StepUndo, line)
			return nil
		}}
		if _, err := r.Device.Configure(r.work, sent, options); err != nil {
			r.refused = append(r.refused, r.Device.Mask(err.Error()))
		}
		if now, err = r.readAgain(now); err != nil {
			break
		}
	}
	return now, err
}

// unseenLines returns the lines that took effect, but whose effect no reading shows, such as a new key pair.
// In the other styles, what is traceless only moves about or removes what readings do show.
func (r *Rollout) unseenLines() (unseen []Difference) {
	p := r.Device.Platform()
	harmless := []string{"show", "display", "commit", "default"}
	for _, line := range slices.Concat(r.outcome.Applied, r.outcome.Uncertain) {
		text := strings.TrimSpace(line.Text)
		word := firstWord(strings.TrimPrefix(text, "do "))
		if p.Syntax.Tree.Style == config.Indented && p.Syntax.Traceless.MatchString(text) &&
			!p.LeavesSection(text) && !slices.Contains(harmless, word) && strings.IndexAny(text, "!#") != 0 {
			unseen = append(unseen, Difference{Kind: Unseen, Text: text})
		}
	}
	return unseen
}
