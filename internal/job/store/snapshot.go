package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/diff"
)

// ErrNoBackup is wrapped by the error for a device that has no backup in a Snapshot.
var ErrNoBackup = errors.New("no backup")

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
	files   map[string]string // by device
}

// At returns the folder as it was at a git revision, a date (2026-03-01, 2026-03-01 14:00)
// or an age (7d). If when is empty, it is the folder as it is.
func (f Folder) At(when string) (*Snapshot, error) {
	s := &Snapshot{folder: f}
	s.records, _ = f.readRecords() // The backups must open whatever became of the state.
	var err error
	if s.files, err = f.filesByDevice(s.records); err == nil && when != "" {
		s.Revision, err = f.resolve(when)
	}
	return s, err
}

func (f Folder) checkHistory() error {
	_, err := f.git("", "rev-parse", "--git-dir")
	if err != nil && !isNoRepository(err) {
		return err
	}
	if _, err := f.git("", "rev-parse", "--verify", "HEAD"); err != nil {
		return fmt.Errorf("%s has no history; backup --git keeps one", f.Dir)
	}
	return nil
}

// resolve returns the commit that a revision, a date or an age stands for.
func (f Folder) resolve(when string) (string, error) {
	if err := f.checkHistory(); err != nil {
		return "", err
	}
	if moment, ok := parseMoment(when, time.Now()); ok {
		commit, err := f.git("", "rev-list", "--max-count=1", "--first-parent", fmt.Sprintf("--min-age=%d", max(0, moment.Unix())), "HEAD")
		if err == nil && commit == "" {
			err = fmt.Errorf("the history of %s starts after %s", f.Dir, moment.Format(time.DateTime))
		}
		return strings.TrimSpace(commit), err
	}
	commit, err := f.git("", "rev-parse", "--verify", "--quiet", when+"^{commit}")
	if err != nil || strings.HasPrefix(when, "-") || strings.HasPrefix(commit, "^") {
		return "", fmt.Errorf("%q is not a revision in %s, a date such as 2026-03-01, or an age such as 7d", when, f.Dir)
	}
	return strings.TrimSpace(commit), nil
}

func (s *Snapshot) file(device string) string {
	if file, found := s.files[device]; found {
		return file
	}
	return s.folder.file(device)
}

// Backup returns a device's configuration.
func (s *Snapshot) Backup(device string) (Backup, error) {
	read := s.readFile
	if s.Revision != "" {
		read = func(file string) (string, error) { return s.folder.readCommitted(s.Revision, file) }
	}
	text, err := read(s.file(device))
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w of %s in %s", ErrNoBackup, device, strings.TrimSuffix(fmt.Sprintf("%s at %.10s", s.folder.Dir, s.Revision), " at "))
	}
	return Backup{text, s.records[device].Platform}, err
}

// readFile prefers the newest text, where one is kept beside the stored one.
func (s *Snapshot) readFile(file string) (string, error) {
	stored, err := readLimited(filepath.Join(s.folder.Dir, file))
	if _, none := os.Stat(s.folder.newestDir(file)); err == nil && none == nil {
		if newest, err := readLimited(s.folder.newestPath(file, stored)); !errors.Is(err, fs.ErrNotExist) {
			return newest, err
		}
	}
	return stored, err
}

func readLimited(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && (info.Size() > files.MaxTextSize || !info.Mode().IsRegular()) {
		return "", fmt.Errorf("%s is not a file of at most %d MiB", path, files.MaxTextSize>>20)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

func (f Folder) readCommitted(revision, file string) (string, error) {
	object, err := f.git(revision+":./"+file+"\n", "cat-file", "--batch")
	head, text, _ := strings.Cut(object, "\n")
	if err == nil && strings.HasSuffix(head, " missing") {
		err = fs.ErrNotExist
	}
	return strings.TrimSuffix(text, "\n"), err
}

// A Version is a commit that changed a device's file.
type Version struct {
	Revision string    `json:"revision"`
	Time     time.Time `json:"time"`
	Author   string    `json:"author"`
	Added    int       `json:"added"`
	Removed  int       `json:"removed"`
}

// Versions returns the versions of a device up to the snapshot, the newest first. It counts
// the changed lines in what stable leaves of each text.
func (s *Snapshot) Versions(device string, stable func(text string) string) (versions []Version, err error) {
	if err := s.folder.checkHistory(); err != nil {
		return nil, err
	}
	log, err := s.folder.git("", "log", "--format=%H %ct %an", "--no-patch", "--no-renames", "--no-show-signature", "--no-follow", "--root",
		"--diff-filter=AMT", cmp.Or(s.Revision, "HEAD"), "--", ":(literal)"+s.file(device))
	if err != nil {
		return nil, err
	}
	for entry := range strings.SplitSeq(log, "\n") {
		if words := strings.SplitN(entry, " ", 3); len(words) == 3 {
			seconds, _ := strconv.ParseInt(words[1], 10, 64)
			versions = append(versions, Version{Revision: words[0], Time: time.Unix(seconds, 0), Author: words[2]})
		}
	}
	before := ""
	for at, v := range slices.Backward(versions) {
		text, err := s.folder.readCommitted(v.Revision, s.file(device))
		if err != nil {
			return nil, err
		}
		after := stable(text)
		versions[at].Added, versions[at].Removed = diff.Compare(before, after).Count()
		before = after
	}
	return versions, nil
}
