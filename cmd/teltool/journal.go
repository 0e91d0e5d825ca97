package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/rollout"
	"github.com/teltool/teltool/internal/job/runner"
	"github.com/teltool/teltool/internal/text/printable"
)

// journalFlags say where a run that changes devices keeps its journal.
type journalFlags struct{ runDir, resume string }

func (f *journalFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.runDir, "run-dir", "", "record the run's progress in `DIR`, for --resume (default a new folder in ~/.local/state/teltool/runs)")
	flags.StringVar(&f.resume, "resume", "", "go on with the devices that the run in `DIR` did not finish")
}

// A journaling is a plan's use of a journal.
type journaling struct {
	*process
	journal  *rollout.Journal
	progress *rollout.Progress // of the run that is resumed, or nil
	when     journalTime
	timers   []error // for the devices that are left, and whose timers may still run
}

// journalTime says when the journal's folder is made.
type journalTime int

const (
	atOnce        journalTime = iota
	atFirstChange             // for a script, which may make none
	never                     // for a preview, which only needs to know what is left
)

// plan returns the journal for a job that works from the file or folder at path.
func (f *journalFlags) plan(p *process, job, path string, when journalTime) (*journaling, error) {
	if absolute, err := filepath.Abs(path); err == nil && path != "-" {
		path = absolute
	}
	j := &journaling{process: p, when: when, journal: &rollout.Journal{Dir: f.runDir, Root: rollout.DefaultRoot(p.getenv), Job: job + " " + path}}
	if f.resume == "" {
		return j, nil
	}
	if f.runDir != "" && filepath.Clean(f.runDir) != filepath.Clean(f.resume) {
		return nil, errors.New("--resume goes on in the folder that it is given, so it cannot be used with --run-dir")
	}
	progress, err := rollout.ReadProgress(f.resume)
	switch {
	case err != nil:
		return nil, fmt.Errorf("--resume: %w", err)
	case progress.Job != j.journal.Job:
		return nil, fmt.Errorf("--resume: %s is the journal of %q, not of %q", f.resume, progress.Job, j.journal.Job)
	}
	j.progress, j.journal.Dir, j.journal.Resumed = progress, f.resume, true
	return j, nil
}

// makeOptional lets the run go on, with a warning, if the journal cannot be written.
func (j *journaling) makeOptional() {
	j.journal.Warn = func(err error) { j.warn(err.Error()) }
}

// unfinished returns the devices that are left to do.
func (j *journaling) unfinished(devices []*inventory.Device) []*inventory.Device {
	if j == nil || j.progress == nil {
		return devices
	}
	left := slices.DeleteFunc(slices.Clone(devices), func(d *inventory.Device) bool { return j.progress.Finished(d.Name) })
	fmt.Fprintf(j.stderr, "Resuming: %d of %d devices were finished.\n", len(devices)-len(left), len(devices))
	for _, d := range left {
		if step := j.progress.CutOff(d.Name); step != "" {
			j.warn(fmt.Sprintf("%s may hold part of the change; the run was cut off at: %s", d.Name, step))
		}
		if ends := j.progress.TimerEnds(d.Name); time.Now().Before(ends) {
			j.timers = append(j.timers, fmt.Errorf("--resume: the timer on %s may run until %s, and would take the change back; wait, or leave it out with --limit",
				d.Name, ends.Local().Format(time.TimeOnly)))
		}
	}
	return left
}

// wasBegun reports whether the run that is resumed sent the device anything.
func (j *journaling) wasBegun(d *inventory.Device) bool {
	return j.progress != nil && j.progress.Begun(d.Name)
}

// start gives the runner the journal.
func (j *journaling) start(r *runner.Runner) error {
	if j == nil || j.when == never {
		return nil
	}
	if len(j.timers) > 0 {
		return errors.Join(j.timers...)
	}
	r.Journal = j.journal.For
	// It goes first, so that no device is shown as finished before it is noted as that.
	r.Reporters = slices.Insert(r.Reporters, 0, report.Reporter(j.journal))
	if j.when == atFirstChange && !j.journal.Resumed {
		return nil
	}
	if err := j.journal.Open(); err != nil {
		return fmt.Errorf("%w; name another folder with --run-dir", err)
	}
	return nil
}

// sayHowToResume follows a run that left devices unfinished.
func (j *journaling) sayHowToResume() {
	if j != nil && j.journal.Written() {
		fmt.Fprintf(j.stderr, "To go on with what is not finished, add --resume %s\n", printable.Line(j.journal.Dir))
	}
}
