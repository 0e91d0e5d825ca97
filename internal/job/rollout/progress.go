package rollout

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/teltool/teltool/internal/job/report"
)

// maxEntrySize bounds a line of the journal.
const maxEntrySize = 256 << 20

// maxCommitTime allows for a timer that starts only with the commit, after the last line that is noted.
const maxCommitTime = 30 * time.Second

// Progress is how far a run got.
type Progress struct {
	Job     string
	devices map[string]deviceProgress
}

type deviceProgress struct {
	last  entry
	begun bool          // a line was noted
	timer time.Duration // of a timer that was armed, and has not been reported on
}

// ReadProgress reads the journal in dir.
func ReadProgress(dir string) (*Progress, error) {
	file, err := os.Open(filepath.Join(dir, journalFile))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	progress, err := readProgress(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	return progress, nil
}

func readProgress(journal io.Reader) (*Progress, error) {
	p := &Progress{devices: map[string]deviceProgress{}}
	lines := bufio.NewScanner(journal)
	lines.Buffer(nil, maxEntrySize)
	for lines.Scan() {
		var e entry
		switch err := json.Unmarshal(lines.Bytes(), &e); {
		case err != nil: // It was cut short, and so its step was never taken.
		case e.Step == stepStart && e.Version > version:
			return nil, fmt.Errorf("it is of version %d, which needs a newer teltool", e.Version)
		case e.Step == stepStart:
			p.Job = e.Job
		default:
			p.devices[e.Device] = p.devices[e.Device].after(e)
		}
	}
	if lines.Err() == nil && p.Job == "" {
		return nil, errors.New("it is not the journal of a run")
	}
	return p, lines.Err()
}

func (d deviceProgress) after(e entry) deviceProgress {
	switch d.last = e; e.Step {
	case stepSend:
		d.begun = true
	case stepArm:
		d.timer, _ = time.ParseDuration(e.Text) // There is no text if it ends with the session.
	case stepSave, stepEnd:
		d.timer = 0
	}
	return d
}

// Begun reports whether a device may have been sent a line.
func (p *Progress) Begun(device string) bool { return p.devices[device].begun }

// TimerEnds returns the time by which a timer has run out that a killed run left on a device. With no such timer, it is zero.
func (p *Progress) TimerEnds(device string) time.Time {
	d := p.devices[device]
	if d.timer == 0 {
		return time.Time{}
	}
	return d.last.Time.Add(d.timer + maxCommitTime)
}

// Finished reports whether a device's job succeeded.
func (p *Progress) Finished(device string) bool {
	status := p.devices[device].last.Status
	return status == report.OK || status == report.Changed
}

// CutOff says where the run stopped on a device that it began to change and never reported, or returns "".
func (p *Progress) CutOff(device string) string {
	switch e := p.devices[device].last; {
	case e.Step == "" || e.Step == stepEnd:
		return ""
	case e.Line > 0:
		return fmt.Sprintf("%s line %d, %q", e.Step, e.Line, e.Text)
	default:
		return e.Step
	}
}
