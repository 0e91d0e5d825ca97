package rollout

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/teltool/teltool/internal/job/report"
)

// maxEntrySize bounds a line of the journal.
const maxEntrySize = 256 << 20

// Progress is how far a run got.
type Progress struct {
	Job  string
	last map[string]entry // by device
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
	p := &Progress{last: map[string]entry{}}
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
			p.last[e.Device] = e
		}
	}
	if lines.Err() == nil && p.Job == "" {
		return nil, errors.New("it is not the journal of a run")
	}
	return p, lines.Err()
}

// Finished reports whether a device's job succeeded.
func (p *Progress) Finished(device string) bool {
	status := p.last[device].Status
	return status == report.OK || status == report.Changed
}

// CutOff says where the run stopped on a device that it began to change and never reported, or returns "".
func (p *Progress) CutOff(device string) string {
	switch e := p.last[device]; {
	case e.Step == "" || e.Step == stepEnd:
		return ""
	case e.Line > 0:
		return fmt.Sprintf("%s line %d, %q", e.Step, e.Line, e.Text)
	default:
		return e.Step
	}
}
