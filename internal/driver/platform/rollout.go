package platform

import (
	"errors"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
)

func rolloutFields(r *driver.RolloutFacts) []field {
	return []field{
		group("candidate", variantFields(&r.Candidate)),
		{"undo", replace(&r.Undo, listOf(asCommand))},
		{"undo_answers", add(&r.UndoAnswers, asAnswer)},
		group("checkpoint", []field{
			{"make", replace(&r.Checkpoint.Make, asCommand)},
			{"revert", replace(&r.Checkpoint.Revert, asCommand)},
			{"drop", replace(&r.Checkpoint.Drop, asCommand)},
		}),
		{"timers", replace(&r.Timers, listOf(asTimer))},
		{"saved_differs", add(&r.SavedDiffers, asPattern)},
		{"signature", replace(&r.Signature, asPattern)},
	}
}

func variantFields(v *driver.Variant) []field {
	return []field{
		{"probes", replace(&v.Probes, listOf(asVariantProbe))},
		{"enter", replace(&v.Enter, asCommand)},
		{"commit", replace(&v.Commit, asCommand)},
		{"committed", replace(&v.Committed, asPattern)},
		{"abort", replace(&v.Abort, listOf(asCommand))},
	}
}

func asVariantProbe(value lua.LValue) (p driver.Probe, err error) {
	err = group("", []field{
		{"command", replace(&p.Command, asCommand)},
		{"wants", replace(&p.Wants, asPattern)},
		{"rejects", replace(&p.Rejects, asPattern)},
		{"optional", replace(&p.Optional, asSwitch)},
	}).read(value)
	if err == nil && p.Command == "" {
		err = errors.New("command is missing")
	}
	return p, err
}

func asTimer(value lua.LValue) (t driver.Timer, err error) {
	err = group("", append(variantFields(&t.Variant), []field{
		{"arm", replace(&t.Arm, listOf(asCommand))},
		{"armed", replace(&t.Armed, listOf(asVariantProbe))},
		{"keep", replace(&t.Keep, listOf(asCommand))},
		{"revert", replace(&t.Revert, listOf(asCommand))},
		{"answers", add(&t.Answers, asAnswer)},
		{"max", replace(&t.Max, asSeconds)},
		{"reboots", replace(&t.Reboots, asSwitch)},
		{"held", replace(&t.Held, asSwitch)},
		{"covers", add(&t.Covers, asPattern)},
	}...)).read(value)
	switch {
	case err != nil:
	case len(t.Arm) == 0 && t.Enter == "" && t.Commit == "":
		err = errors.New("a timer needs arm, enter or commit")
	case len(t.Keep) == 0:
		err = errors.New("a timer needs keep")
	case t.Held && (t.Commit == "" || len(t.Revert) == 0):
		err = errors.New("held needs commit and revert")
	}
	return t, err
}

func (d *Definition) validateRollout() error {
	r := &d.Rollout
	lacksAbort := func(v driver.Variant) bool { return v.Commit != "" && len(v.Abort)+len(d.Configure.Abort) == 0 }
	switch {
	case d.Save.Show == "" && slices.ContainsFunc(r.Timers, func(t driver.Timer) bool { return t.Reboots }):
		return errors.New("a timer that reboots needs save.show, to find unsaved changes")
	case r.Checkpoint.Make != "" && (r.Checkpoint.Revert == "" || r.Checkpoint.Drop == ""):
		return errors.New("rollout.checkpoint needs make, revert and drop")
	case lacksAbort(r.Candidate) || slices.ContainsFunc(r.Timers, func(t driver.Timer) bool { return lacksAbort(t.Variant) }):
		return errors.New("a commit in rollout needs abort, to discard a change that fails")
	}
	return nil
}
