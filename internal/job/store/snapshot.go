package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/files"
)

// ErrNoBackup is wrapped by the error for a device that has no backup in a Snapshot.
var ErrNoBackup = errors.New("no backup")

// Backups returns the folder of configurations in dir.
func Backups(dir string) Folder { return Folder{Dir: dir, Extension: ".cfg"} }

// A Backup is one version of a device's configuration.
type Backup struct {
	Text     string
	Platform string // what the device was last backed up as; empty if that is not known
}

// A Snapshot is a folder as it is now, or as it was at a commit. It is safe for concurrent use.
type Snapshot struct {
	// Revision is the commit's name, or empty for the files as they are.
	Revision string

	folder  Folder
	records map[string]Record
}

// At returns the folder as it was at a git revision, a date (2026-03-01, 2026-03-01 14:00)
// or an age (7d). If when is empty, it is the folder as it is.
func (f Folder) At(when string) (*Snapshot, error) {
	if _, err := os.ReadDir(f.Dir); err != nil {
		return nil, err
	}
	s, err := f.readState()
	snapshot := &Snapshot{folder: f, records: s.Devices}
	if err == nil && when != "" {
		snapshot.Revision, err = f.resolve(when)
	}
	return snapshot, err
}

// resolve returns the commit that a revision, a date or an age stands for.
func (f Folder) resolve(when string) (string, error) {
	h := &History{folder: f}
	if _, err := h.git("", "rev-parse", "--verify", "HEAD"); err != nil {
		return "", fmt.Errorf("%s has no history, which backup --git keeps: %w", f.Dir, err)
	}
	if moment, ok := parseMoment(when, time.Now()); ok {
		commit, err := h.git("", "rev-list", "--max-count=1", "--first-parent", fmt.Sprintf("--min-age=%d", max(0, moment.Unix())), "HEAD")
		if err == nil && commit == "" {
			err = fmt.Errorf("the history of %s starts after %s", f.Dir, moment.Format(time.DateTime))
		}
		return strings.TrimSpace(commit), err
	}
	commit, err := h.git("", "rev-parse", "--verify", "--quiet", "--end-of-options", when+"^{commit}")
	if err != nil {
		return "", fmt.Errorf("%q is not a revision in %s, a date such as 2026-03-01, or an age such as 7d", when, f.Dir)
	}
	return strings.TrimSpace(commit), nil
}

// Backup returns a device's configuration.
func (s *Snapshot) Backup(device string) (Backup, error) {
	text, err := s.read(device)
	return Backup{text, s.records[device].Platform}, err
}

func (s *Snapshot) read(device string) (string, error) {
	if s.Revision == "" {
		data, err := os.ReadFile(s.folder.Path(device))
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w of %s in %s", ErrNoBackup, device, s.folder.Dir)
		}
		return string(data), err
	}
	h := &History{folder: s.folder}
	object, err := h.git(s.Revision+":./"+files.SafeName(device)+s.folder.Extension+"\n", "cat-file", "--batch")
	head, text, _ := strings.Cut(object, "\n")
	if err == nil && strings.HasSuffix(head, " missing") {
		err = fmt.Errorf("%w of %s in %s at %.10s", ErrNoBackup, device, s.folder.Dir, s.Revision)
	}
	return strings.TrimSuffix(text, "\n"), err
}
