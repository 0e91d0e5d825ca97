package store

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/text/printable"
)

const (
	// maxNamesInSubject is how many devices a commit's subject names.
	maxNamesInSubject = 3
	// fileTimeSlack allows for file systems with coarse clocks.
	fileTimeSlack = 2 * time.Second
)

// A committer sees to it that no version of a file is replaced before git has it.
type committer struct {
	folder      Folder
	uncommitted map[string]bool // by file, when the run began
	began       time.Time

	mu      sync.Mutex
	waiting []string // devices whose files go into the next early commit

	committing sync.Mutex
	err        error // of an early commit, after which no other is tried
}

func (f Folder) newCommitter() (*committer, error) {
	if _, err := exec.LookPath("git"); err != nil {
		return nil, fmt.Errorf("--git needs git: %w", err)
	}
	c := &committer{folder: f, began: time.Now()}
	return c, f.inTurn(func() (err error) {
		if err = f.ensureRepository(); err == nil {
			c.uncommitted, err = f.uncommitted(":(glob)*" + f.Extension)
		}
		return err
	})
}

// isUncommitted reports whether a device has a file that git lacks.
func (c *committer) isUncommitted(device string) (bool, error) {
	file := c.folder.file(device)
	info, err := os.Stat(c.folder.Path(device))
	if err != nil || info.ModTime().Before(c.began.Add(-fileTimeSlack)) {
		return err == nil && c.uncommitted[file], nil
	}
	now, err := c.folder.uncommitted(":(literal)" + file) // Another run may have written it since.
	return now[file], err
}

// commitEarly commits a file that another run left. Devices that wait together share a commit.
func (c *committer) commitEarly(device string) error {
	c.mu.Lock()
	c.waiting = append(c.waiting, device)
	c.mu.Unlock()

	c.committing.Lock()
	defer c.committing.Unlock()
	c.mu.Lock()
	devices := c.waiting
	c.waiting = nil
	c.mu.Unlock()
	if c.err == nil {
		c.err = c.folder.commit(devices, "An earlier run stored these, and did not commit them.")
	}
	return c.err
}

// commit commits the devices' files, if any differ. Whatever else is in the
// repository, staged or not, is left alone.
func (f Folder) commit(devices []string, note string) error {
	if len(devices) == 0 {
		return nil
	}
	byFile := map[string]string{}
	var stored strings.Builder
	for _, device := range devices {
		byFile[f.file(device)] = device
		stored.WriteString(f.file(device) + "\x00")
	}
	return f.inTurn(func() error {
		if _, err := f.git(stored.String(), "update-index", "--add", "-z", "--stdin"); err != nil {
			return err
		}
		return f.commitStaged(byFile, note)
	})
}

func (f Folder) commitStaged(devices map[string]string, note string) error {
	staged, err := f.git("", "diff", "--cached", "--name-only", "--no-renames", "--relative", "-z")
	if err != nil {
		return err
	}
	var pathspecs strings.Builder
	var names []string
	for file := range strings.SplitSeq(staged, "\x00") {
		if name, ours := devices[file]; ours {
			pathspecs.WriteString(":(literal)" + file + "\x00")
			names = append(names, printable.Line(name))
		}
	}
	if len(names) == 0 {
		return nil
	}
	subject := strings.Join(names, ", ")
	if len(names) > maxNamesInSubject {
		subject = fmt.Sprintf("%d devices", len(names))
	}
	_, err = f.git(pathspecs.String(), append(f.missingIdentity(),
		"commit", "--quiet", "--only", "--message", "Back up "+subject+"\n\n"+note, "--pathspec-from-file=-", "--pathspec-file-nul")...)
	return err
}
