package rollout

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/files"
)

const (
	// A run's folder in the default place is removed once it is maxAge old, or once it is
	// minAge old and there are maxRuns newer ones.
	maxAge, minAge = 30 * 24 * time.Hour, 24 * time.Hour
	maxRuns        = 100

	stampLayout = "20060102T150405Z"
)

// DefaultRoot returns the folder that holds the folders of runs, or "" if the user has no home.
func DefaultRoot(getenv func(string) string) string {
	state := getenv("XDG_STATE_HOME")
	switch {
	case filepath.IsAbs(state):
	case runtime.GOOS == "windows":
		state = getenv("LocalAppData")
	default:
		state = filepath.Join(getenv("HOME"), ".local", "state")
	}
	if !filepath.IsAbs(state) {
		return ""
	}
	return filepath.Join(state, "teltool", "runs")
}

func newRunDir(root string, now time.Time) (string, error) {
	if root == "" {
		return "", errors.New("there is no home folder")
	}
	if err := files.MkdirPrivate(root); err != nil {
		return "", err
	}
	prune(root, now)
	return files.MkdirTemp(root, now.UTC().Format(stampLayout)+"-")
}

// prune removes old runs. What it cannot remove does no harm, and the next run tries again.
func prune(root string, now time.Time) {
	entries, _ := os.ReadDir(root)
	newer := 0
	for _, e := range slices.Backward(entries) {
		stamp, _, _ := strings.Cut(e.Name(), "-")
		if _, err := time.Parse(stampLayout, stamp); err != nil {
			continue
		}
		dir := filepath.Join(root, e.Name())
		info, err := os.Stat(filepath.Join(dir, journalFile)) // A run that was resumed is as old as its last entry.
		if err != nil {
			continue
		}
		if age := now.Sub(info.ModTime()); age > maxAge || age > minAge && newer >= maxRuns {
			_ = os.RemoveAll(dir)
		}
		newer++
	}
}

// setAside moves an earlier run in dir into a folder of its own there.
func setAside(dir string) error {
	info, err := os.Stat(filepath.Join(dir, journalFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	aside, err := files.MkdirTemp(dir, info.ModTime().UTC().Format(stampLayout)+"-")
	for _, name := range []string{beforeDir, journalFile} {
		if err == nil || errors.Is(err, fs.ErrNotExist) {
			err = files.Rename(filepath.Join(dir, name), filepath.Join(aside, name))
		}
	}
	return err
}
