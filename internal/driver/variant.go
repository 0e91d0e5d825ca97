package driver

import (
	"cmp"
	"context"
	"strings"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// RolloutFacts say how a platform's devices can take a change back.
type RolloutFacts struct {
	// Candidate is used for each change that is read back, on the devices that have it.
	Candidate Variant
	// Undo holds the commands that take back the last commit.
	Undo        []string
	UndoAnswers []Answer
	Checkpoint  Checkpoint
	// Timers are in order of preference.
	Timers []Timer
	// Saved shows the configuration that a reboot would bring back. Unsaved lines that match
	// SavedDiffers do not count, since the two copies always show them differently.
	Saved        string
	SavedDiffers pattern.Set
	// Signature matches a line that only this platform's configurations have.
	Signature *pattern.Pattern
}

// A Checkpoint is a copy of the configuration that the device keeps, and can go back to.
// In its commands, {name} stands for a name that is new each time.
type Checkpoint struct{ Make, Revert, Drop string }

// A Variant is another way through configuration mode, which only some devices of a platform have.
// Each field that is set takes the place of the one in Configure.
type Variant struct {
	Probes        []Probe
	Enter, Commit string
	Committed     *pattern.Pattern
	Abort         []string
}

// A Probe is a command that changes nothing, and whose output says whether a Variant can be used.
type Probe struct {
	Command        string
	Wants, Rejects *pattern.Pattern // a line that must be there, and one that must not; the prompt counts as one
	Optional       bool             // a device may refuse it
}

// use changes the device's way through configuration mode, until restore is called.
func (d *Device) use(v Variant) (restore func()) {
	plain, varied := d.platform, *d.platform
	mode := &varied.Configure
	mode.Enter, mode.Committed = cmp.Or(v.Enter, mode.Enter), cmp.Or(v.Committed, mode.Committed)
	if mode.Commit = cmp.Or(v.Commit, mode.Commit); len(v.Abort) > 0 {
		mode.Abort = v.Abort
	}
	d.platform = &varied
	return func() { d.platform = plain }
}

// useCandidate makes a device such as FRR with --tcli commit its lines, which would otherwise never take effect.
func (r *Rollout) useCandidate(ctx context.Context) error {
	candidate := r.Device.platform.Rollout.Candidate
	if len(candidate.Probes) == 0 {
		return nil
	}
	obstacle, err := r.Device.probe(ctx, candidate.Probes)
	if err == nil && obstacle == "" {
		r.Device.use(candidate)
	}
	return err
}

// probe says how the first of some probes failed, or returns "".
func (d *Device) probe(ctx context.Context, probes []Probe) (string, error) {
	for _, probe := range probes {
		said, err := d.takeSteps(ctx, []string{probe.Command}, nil)
		switch {
		case isRefusal(err) && probe.Optional:
		case isRefusal(err):
			return err.Error(), nil
		case err != nil:
			return "", err
		case probe.Rejects != nil && probe.Rejects.MatchAnyLine(said), probe.Wants != nil && !probe.Wants.MatchAnyLine(said):
			return d.dialog.Sprintf("to %q the device said %q", probe.Command, strings.Join(strings.Fields(said), " ")), nil
		}
	}
	return "", nil
}

// takeSteps gives commands from wherever the session stands, and then leaves configuration mode.
// It returns all that the device said, with the prompt after each command.
func (d *Device) takeSteps(ctx context.Context, commands []string, answers []Answer) (string, error) {
	if err := d.ready(ctx); err != nil {
		return "", err
	}
	var said strings.Builder
	var err error
	for i := 0; i < len(commands) && err == nil; i++ {
		var reply dialog.Reply
		reply, err = d.exchange(ctx, dialog.Command{Text: commands[i], Careful: true, Answers: answers})
		if said.WriteString(reply.Output + "\n" + d.Prompt() + "\n"); err == nil {
			err = d.checkAccepted(commands[i], d.unknownWords(reply.Output), dialog.AnyLine)
		}
		if err == nil && len(d.platform.Configure.Modified.Lines(pattern.View(reply.Output))) > 0 {
			err = d.dialog.Errorf(fault.Command, "someone's edits are waiting to be committed, and were left as they are")
		}
	}
	if d.dialog.State() == dialog.Ready {
		err = cmp.Or(err, d.modes.backOut(ctx))
	}
	return dialog.TrimBlankLines(said.String()), err
}
