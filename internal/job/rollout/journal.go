// Package rollout keeps the journal of a run that changes devices: what each was about to be
// sent, how it ended, and its configuration from before. A later run can resume from it.
// It also finds and checks the backups that devices are restored to.
package rollout

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/lua"
)

const (
	version     = 1
	journalFile = "journal.jsonl"
	beforeDir   = "before"
)

// The steps that the journal adds, and those of lua.Journal that it reads back.
const (
	stepSend  = "send"
	stepArm   = "arm"
	stepSave  = "save"
	stepStart = "start"
	stepEnd   = "end"
)

// An entry is one line of the journal.
type entry struct {
	Time    time.Time `json:"time"`
	Device  string    `json:"device,omitempty"`
	Step    string    `json:"step"`
	Version int       `json:"version,omitempty"`
	Job     string    `json:"job,omitempty"`

	Line   int           `json:"line,omitempty"`
	Text   string        `json:"text,omitempty"`
	Status report.Status `json:"status,omitempty"`
}

// A Journal is the folder of one run. It is a report.Reporter, and is safe for concurrent use.
type Journal struct {
	// Dir is the folder. If it is empty, Open makes a new one in Root, and sets it.
	Dir, Root string
	// Job is the command and what it was given, such as "push /etc/ntp.txt".
	Job string
	// Resumed says that Dir holds the start of this run.
	Resumed bool
	// Warn, if set, is told once that the journal cannot be written, and the run goes on.
	// Without it, no line is sent that could not be noted.
	Warn func(error)

	mu      sync.Mutex
	file    *os.File
	waiting []entry // from before it was opened
	err     error
}

// Open creates the folder. Otherwise the first line that is sent does, so a run that changes
// nothing leaves none.
func (j *Journal) Open() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.attempt(j.open)
}

// attempt calls write, unless an earlier one failed: a journal with a gap would mislead.
func (j *Journal) attempt(write func() error) error {
	if j.err == nil {
		if j.err = write(); j.err != nil {
			if j.err = fmt.Errorf("cannot keep a journal: %w", j.err); j.Warn != nil {
				j.Warn(j.err)
			}
		}
	}
	if j.Warn != nil {
		return nil
	}
	return j.err
}

func (j *Journal) open() (err error) {
	switch {
	case j.file != nil:
		return nil
	case j.Dir == "":
		j.Dir, err = newRunDir(j.Root, time.Now())
	case !j.Resumed:
		err = cmp.Or(files.MkdirPrivate(j.Dir), setAside(j.Dir))
	}
	if err != nil {
		return err
	}
	if j.file, err = files.OpenPrivate(filepath.Join(j.Dir, journalFile), os.O_RDWR|os.O_CREATE|os.O_APPEND); err != nil {
		return err
	}
	err = cmp.Or(endLastLine(j.file), j.write(entry{Time: time.Now(), Step: stepStart, Version: version, Job: j.Job}))
	for _, e := range j.waiting {
		err = cmp.Or(err, j.write(e))
	}
	j.waiting = nil
	return err
}

// endLastLine ends the half of a line that a full disk may have left.
func endLastLine(file *os.File) error {
	info, err := file.Stat()
	if err != nil || info.Size() == 0 {
		return err
	}
	last := make([]byte, 1)
	if _, err = file.ReadAt(last, info.Size()-1); err == nil && last[0] != '\n' {
		_, err = file.WriteString("\n")
	}
	return err
}

// write makes one system call, so that an entry outlasts the process as soon as it returns.
func (j *Journal) write(e entry) error {
	encoder := json.NewEncoder(j.file)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(e)
}

// For returns the part of the journal that one device's scripts write to.
func (j *Journal) For(device string) lua.Journal { return deviceJournal{j, device} }

type deviceJournal struct {
	*Journal
	device string
}

// Note implements lua.Journal.
func (j deviceJournal) Note(step string, line lua.ChangeLine) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.attempt(func() error {
		if err := j.open(); err != nil {
			return err
		}
		return j.write(entry{Time: time.Now(), Device: j.device, Step: step, Line: line.Line, Text: line.Text})
	})
}

// Before implements lua.Journal. It keeps a device's first reading, since a later one may hold half of the change.
func (j deviceJournal) Before(config string) error {
	var path string
	j.mu.Lock()
	err := j.attempt(func() error {
		err := j.open()
		if err == nil {
			path = filepath.Join(j.Dir, beforeDir, files.SafeName(j.device)+".cfg")
		}
		return err
	})
	j.mu.Unlock()
	if path == "" {
		return err
	}
	if _, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		err = files.WriteAtomic(path, config) // without the lock, since it waits for the disk
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.attempt(func() error { return err })
}

// Report notes how a device ended.
func (j *Journal) Report(r *report.Result) error {
	end := entry{Time: time.Now(), Device: r.Name, Step: stepEnd, Status: r.Status}
	if r.Err != nil {
		end.Text = r.Err.Message
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case r.Status == report.Skipped:
		return nil
	case j.file == nil && j.err == nil:
		j.waiting = append(j.waiting, end)
		return nil
	}
	return j.attempt(func() error { return j.write(end) })
}

// Finish closes the journal.
func (j *Journal) Finish(*report.Summary) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.file == nil {
		return nil
	}
	err := j.file.Close()
	return j.attempt(func() error { return err })
}

// Written reports whether there is a journal to resume from.
func (j *Journal) Written() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.file != nil && j.err == nil
}
