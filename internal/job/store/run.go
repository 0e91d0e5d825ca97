package store

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/report"
)

// maxRecordedError is how many characters of an error's message are remembered.
const maxRecordedError = 500

// RunOptions describe a backup run.
type RunOptions struct {
	Git bool
	// Inventory names the files that the devices came from, if any, and Listed holds all
	// their devices, also those that this run leaves out.
	Inventory string
	Listed    []string
	// OneOff keeps the run from starting a state in a folder that has none.
	OneOff bool
}

// A Run is one backup into a folder. It stores files for the devices, which may
// call it at the same time. As a report.Reporter it ends with a commit, and updates the state.
type Run struct {
	folder    Folder
	options   RunOptions
	committer *committer // nil without git
	attempts  map[string]attempt
	unsaved   sync.Map // whether each device is, where that was checked
}

// An attempt is how one device's backup ended.
type attempt struct {
	host, platform string
	time           time.Time
	status         report.Status
	failure        Failure
}

// Begin prepares the folder for a run.
func (f Folder) Begin(options RunOptions) (run *Run, err error) {
	run = &Run{folder: f, options: options, attempts: map[string]attempt{}}
	if err = f.Prepare(); err == nil && options.Git {
		run.committer, err = f.newCommitter()
	}
	return run, err
}

// Replace stores a device's new configuration, unless git cannot be given the
// old one. If masked is not empty, that is what git may see of the old one.
func (r *Run) Replace(device, text, masked string) error {
	if err := r.commitOld(device, masked); err != nil {
		return fmt.Errorf("%s is not replaced, since its last version cannot be committed: %w", r.folder.Path(device), err)
	}
	if err := files.WriteAtomic(r.folder.Path(device), text); err != nil {
		return err
	}
	return os.RemoveAll(r.folder.newestDir(r.folder.file(device)))
}

func (r *Run) commitOld(device, masked string) error {
	if r.committer == nil {
		return nil
	}
	if uncommitted, err := r.committer.isUncommitted(device); err != nil || !uncommitted {
		return err
	}
	if masked != "" {
		if err := files.WriteAtomic(r.folder.Path(device), masked); err != nil {
			return err
		}
	}
	return r.committer.commitEarly(device)
}

// KeepNewest keeps a text that counts as equal to the stored one, but whose secrets
// may differ. It reports whether this is the first such text since the last change.
func (r *Run) KeepNewest(device, stored, text string) (first bool, err error) {
	path := r.folder.newestPath(r.folder.file(device), stored)
	_, missing := os.Stat(path)
	if err := r.folder.makePrivateDir(); err != nil {
		return false, err
	}
	return missing != nil, files.WriteAtomic(path, text)
}

// NoteUnsaved records whether a device's running configuration differs from its saved one.
func (r *Run) NoteUnsaved(device string, unsaved bool) { r.unsaved.Store(device, unsaved) }

// Report notes an attempt. An interruption says nothing about the device.
func (r *Run) Report(result *report.Result) error {
	a := attempt{host: result.Host, platform: result.Platform, time: time.Now().UTC().Truncate(time.Second), status: result.Status}
	if result.Err != nil {
		a.failure = Failure{a.time, result.Err.Kind, fmt.Sprintf("%.*s", maxRecordedError, result.Err.Message)}
	}
	if a.status != report.Skipped && a.failure.Kind != string(fault.Cancelled) {
		r.attempts[result.Name] = a
	}
	return nil
}

// Finish commits, unless there is nothing new, and updates the state.
func (r *Run) Finish(*report.Summary) error { return errors.Join(r.commit(), r.record()) }

func (r *Run) commit() error {
	if r.committer == nil {
		return nil
	}
	var good []string
	for device, a := range r.attempts {
		// One that has not changed counts too, since the run that stored it may have been killed before its commit.
		if a.status != report.Failed {
			good = append(good, device)
		}
	}
	if err := r.folder.commit(good, ""); err != nil {
		return fmt.Errorf("the backups are stored, but not committed: %w", err)
	}
	return nil
}

func (r *Run) record() error {
	if _, err := os.Stat(r.folder.private()); err != nil && r.options.OneOff {
		return nil
	}
	err := r.folder.updateRecords(func(records map[string]Record) error {
		for device, a := range r.attempts {
			record := records[device].after(a)
			if unsaved, checked := r.unsaved.Load(device); checked {
				record.Unsaved = unsaved.(bool)
			}
			records[device] = record
		}
		r.markListed(records)
		return nil
	})
	if err != nil {
		return fmt.Errorf("recording the state of the backups: %w", err)
	}
	return nil
}

// markListed judges only the devices of this run's inventory, since several may share a folder.
func (r *Run) markListed(records map[string]Record) {
	if r.options.Inventory == "" {
		return
	}
	for device, record := range records {
		if record.Inventory == r.options.Inventory {
			record.Unlisted = true
			records[device] = record
		}
	}
	for _, device := range r.options.Listed {
		if record, known := records[device]; known {
			record.Inventory, record.Unlisted = r.options.Inventory, false
			records[device] = record
		}
	}
}

// after returns the record with an attempt added.
func (r Record) after(a attempt) Record {
	if a.status == report.Changed && a.time.After(r.LastChange) {
		r.LastChange = a.time
	}
	if a.time.Before(r.LastAttempt) && r.LastAttempt.Before(time.Now()) {
		return r // A run that tried later has finished sooner.
	}
	r.Host, r.LastAttempt = a.host, a.time
	if a.status != report.Failed {
		r.Platform, r.LastSuccess, r.Failures, r.FailingSince = a.platform, a.time, 0, time.Time{}
		return r
	}
	if r.LastError, r.Failures = a.failure, r.Failures+1; r.Failures == 1 {
		r.FailingSince = a.time
	}
	return r
}
