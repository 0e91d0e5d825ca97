// Package rollout takes one device through a change, and takes the change back if it fails.
// It works from readings of the configuration: they say what to send, prove the result, and
// give the commands that undo it. What spans a fleet, such as the journal's folder, is in job/rollout.
package rollout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/fault"
)

// undoTime is how long a device that can be rolled back is still worked on after an interruption.
const undoTime = time.Minute

// A Rollout takes one device through a change with safeguards. In order, it reads the
// configuration, arms a timer, sends the lines, reads again, logs in afresh, runs tests,
// cancels the timer and saves. Each Rollout is good for one call of Push, Apply or Restore.
type Rollout struct {
	Device *driver.Device
	driver.ChangeOptions

	Check       bool          // only work out the commands
	Rollback    bool          // undo the change if any step before the save fails
	Confirm     time.Duration // for the device's own timer; zero for none. It needs Rollback
	AllowReload bool          // that timer may be one that reboots
	Save        bool
	// Resumed says that an earlier run sent lines and did not finish, so the tests and the save are due even if nothing is missing.
	Resumed  bool
	Readings int // as in ConfigOptions

	// Verify, if set, tests the change on a fresh login.
	Verify   func(ctx context.Context, fresh *driver.Device) error
	Sessions Sessions
	Journal  Journal // nil for none

	work          context.Context // outlasts an interruption, if there is something to undo
	outcome       Outcome
	before        reading
	after         reading        // empty until it is read
	fresh         *driver.Device // nil until a fresh login has worked
	timer         *armedTimer
	candidate     driver.Variant // zero unless the device has one
	dropCandidate func()
	checkpoint    string // its name, if the device has made one
	commits       int
	refused       []string // why commands were passed over
}

// A Journal is told of each step before it is taken.
type Journal interface {
	Before(config string) error
	Note(step Step, line driver.Line) error
}

// A Step is one thing that a Rollout does to a device.
type Step string

// The steps. The first two have a line. That of StepArm holds the length of a timer that outlasts the session, as in "5m0s".
const (
	StepSend    Step = "send"
	StepUndo    Step = "undo"
	StepArm     Step = "arm"
	StepCheck   Step = "check"
	StepConfirm Step = "confirm"
	StepRevert  Step = "revert"
	StepSave    Step = "save"
)

// A reading is a configuration that has been proved.
type reading struct {
	text string
	tree *config.Tree
}

// Push types lines, as Device.Configure does. The Outcome is valid with an error too.
func (r *Rollout) Push(ctx context.Context, lines []string) (Outcome, error) {
	return r.run(ctx, typedLines(lines), r.Rollback)
}

func (r *Rollout) run(ctx context.Context, g goal, reads bool) (Outcome, error) {
	err := r.reach(ctx, g, reads)
	return r.outcome, err
}

func (r *Rollout) reach(ctx context.Context, g goal, reads bool) error {
	r.work, r.dropCandidate = ctx, func() {}
	if r.Rollback {
		var stop context.CancelFunc
		r.work, stop = outlast(ctx, undoTime)
		defer stop()
	}
	c, err := r.prepare(ctx, g, reads)
	if err != nil || r.Check {
		return err
	}
	if reads && len(c.lines) == 0 {
		return r.finishEarlierRun(ctx)
	}
	if reads || !r.Device.IsConfiguring() { // A script that has entered the mode itself has chosen the way in.
		defer func() { r.dropCandidate() }()
		err = r.useCandidate(ctx)
	}
	if err == nil && r.Confirm > 0 {
		err = r.arm(ctx, c.lines)
	}
	if err == nil {
		var drop func()
		drop, err = r.makeCheckpoint()
		defer drop()
	}
	if err != nil {
		return fmt.Errorf("%w; nothing was sent", err)
	}
	if err = r.change(ctx, g, c, reads); err != nil && r.Rollback {
		err = fmt.Errorf("%w; %s", err, r.undo())
	}
	if err == nil && r.Save {
		err = r.save()
	}
	return err
}

func (r *Rollout) finishEarlierRun(ctx context.Context) error {
	if !r.Resumed {
		return nil
	}
	if err := r.check(ctx); err != nil {
		return fmt.Errorf("%w; NOT rolled back, since an earlier run made the change", err)
	}
	if r.Save {
		return r.save()
	}
	return nil
}

// outlast returns a context that ends some time after ctx does.
func outlast(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-time.After(by):
			cancel()
		case <-longer.Done():
		}
	})
	return longer, func() { stop(); cancel() }
}

// prepare finds the commands, and whatever speaks against sending them.
func (r *Rollout) prepare(ctx context.Context, g goal, reads bool) (c commands, err error) {
	if r.Confirm > 0 {
		err = CheckTimer(r.Device.Platform(), r.Confirm, r.AllowReload)
	}
	if err == nil && reads {
		if _, err = r.Device.Platform().Tree(""); err == nil {
			r.before, err = r.read(ctx, r.Device, g.expected())
		}
	}
	if err == nil {
		c, err = g.commands(r)
	}
	if err == nil && reads && !r.Check && len(c.lines) > 0 && r.Journal != nil {
		err = r.Journal.Before(r.before.text)
	}
	if err != nil {
		return c, fmt.Errorf("%w; nothing was sent", err)
	}
	return c, nil
}

// useCandidate makes a device such as FRR with --tcli commit its lines, which would otherwise never take effect.
func (r *Rollout) useCandidate(ctx context.Context) error {
	candidate := r.Device.Platform().Rollout.Candidate
	if len(candidate.Probes) == 0 {
		return nil
	}
	if err := r.Device.GainPrivilege(ctx); err != nil {
		return err
	}
	obstacle, err := r.Device.Probe(ctx, candidate.Probes)
	if err == nil && obstacle == "" {
		r.candidate, r.dropCandidate = candidate, r.Device.UseVariant(candidate)
	}
	return err
}

// read takes one reading if it equals likely, and else as many as prove it.
func (r *Rollout) read(ctx context.Context, d *driver.Device, likely string) (reading, error) {
	text, err := d.Config(ctx, driver.ConfigOptions{Stored: likely, Readings: r.Readings})
	if err != nil {
		return reading{}, err
	}
	tree, err := d.Platform().Tree(text)
	if err != nil {
		return reading{}, fault.Errorf(fault.Incomplete, "%s", d.Mask(err.Error()))
	}
	return reading{text, tree}, nil
}

// change takes the steps whose failure is rolled back.
func (r *Rollout) change(ctx context.Context, g goal, c commands, reads bool) error {
	if err := r.send(ctx, c); err != nil {
		return err
	}
	if reads {
		if err := r.readAfter(ctx, g.expected()); err != nil {
			return err
		}
	}
	if err := g.prove(ctx, r); err != nil {
		return err
	}
	if err := r.check(ctx); err != nil {
		return err
	}
	return r.keep()
}

// send stops between two statements if it is interrupted, so that the session is fit to undo them.
func (r *Rollout) send(ctx context.Context, c commands) error {
	options := r.ChangeOptions
	options.Sources, options.PassOver, options.PartlyStaged = c.sources, c.passOver, r.candidate.Commit != ""
	options.BeforeSend = func(line driver.Line) error {
		if ctx.Err() != nil {
			return interrupted(ctx)
		}
		return r.note(StepSend, line)
	}
	if r.timer != nil {
		defer r.Device.UseVariant(r.timer.variant())()
		options.Hold = r.timer.Held
	}
	change, err := r.Device.Configure(r.work, c.lines, options)
	if r.outcome.add(change); len(change.Applied)+len(change.Uncertain) > 0 {
		r.commits++
	}
	if r.timer != nil {
		r.timer.noteChange(change, err)
	}
	return err
}

func isRefusal(err error) bool { return errors.Is(err, dialog.ErrRefused) }

func interrupted(ctx context.Context) error {
	return fault.Errorf(fault.KindOf(ctx.Err()), "%w", ctx.Err())
}

func (r *Rollout) readAfter(ctx context.Context, likely string) (err error) {
	d := r.Device
	if r.timer != nil && r.timer.Held { // That session must stay where it is.
		if d, err = r.logInAfresh(ctx); err != nil {
			return err
		}
	}
	if r.after, err = r.read(r.work, d, cmp.Or(likely, r.before.text)); err != nil {
		return fmt.Errorf("reading the result: %w", err)
	}
	r.outcome.Before, r.outcome.After = d.Mask(d.Platform().Syntax.Comparable(r.before.text)), d.Mask(d.Platform().Syntax.Comparable(r.after.text))
	return nil
}

func (r *Rollout) save() error {
	err := r.note(StepSave, driver.Line{})
	if err == nil {
		err = r.Device.Save(r.work)
	}
	if r.outcome.Saved = err == nil; err != nil {
		return fmt.Errorf("every line was applied, but not saved: %w", err)
	}
	return nil
}

func (r *Rollout) note(step Step, line driver.Line) error {
	if r.Journal == nil {
		return nil
	}
	return r.Journal.Note(step, line)
}

func (r *Rollout) warn(text string) {
	r.outcome.Warnings = append(r.outcome.Warnings, text)
	r.Device.Warn(text)
}

// unproved goes on with a warning where evidence is lacking, unless the change is strict.
func (r *Rollout) unproved(text string) error {
	if r.Strict {
		return fault.Errorf(fault.Command, "%s, and the change is strict", text)
	}
	r.warn(text)
	return nil
}
