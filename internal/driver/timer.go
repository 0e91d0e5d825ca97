package driver

import (
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// RolloutFacts say how a platform's devices can take a change back.
type RolloutFacts struct {
	// Candidate is used for each change, on the devices that have it.
	Candidate Variant
	// Undo holds the commands that take back the last commit.
	Undo        []string
	UndoAnswers []Answer
	Checkpoint  Checkpoint
	// Timers are in order of preference.
	Timers []Timer
	// SavedDiffers matches unsaved lines that do not rule out a timer that reboots,
	// since the running and the saved copy always show them differently.
	SavedDiffers pattern.Set
	// Signature matches a line that only this platform's configurations have.
	Signature *pattern.Pattern
}

// A Checkpoint is a copy of the configuration that the device keeps, and can go back to.
// In its commands, {name} stands for a name that is new each time.
type Checkpoint struct{ Make, Revert, Drop string }

// A Timer is a device's own way to take a change back unless it is confirmed in time. It starts
// with Arm, or else with the Variant's Commit, or else its Enter. In commands, {minutes}, {seconds}
// and {clock} stand for its length, and {name} for a name that is new each time.
type Timer struct {
	Variant
	Arm     []string // given before the change
	Armed   []Probe  // prove that Arm has worked
	Keep    []string // cancels the timer, and keeps the change
	Revert  []string // takes the change back now; without it, that is computed
	Answers []Answer // for the questions of Arm, Keep and Revert

	Max     time.Duration
	Reboots bool
	// Held says that the timer belongs to the session, which must stay in configuration mode.
	Held bool
	// Covers, if set, matches the lines at the top that the timer takes back. Others stay.
	Covers pattern.Set
}
