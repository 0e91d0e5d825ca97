// Package store manages a folder with one file for each device: the files, their
// history in git, and what is remembered of each device's last backups.
package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/teltool/teltool/internal/files"
)

// maxTempFileAge is the age after which a temporary file cannot belong to a running job.
const maxTempFileAge = time.Hour

// A Folder holds one file for each device.
type Folder struct{ Dir, Extension string }

// Backups returns the folder of configurations in dir.
func Backups(dir string) Folder { return Folder{Dir: dir, Extension: ".cfg"} }

// Prepare creates the folder, checks that it is writable, and removes temporary files left
// by killed runs.
func (f Folder) Prepare() error {
	if f.Dir == "" {
		return errors.New("the output folder has no name")
	}
	if err := files.MkdirPrivate(f.Dir); err != nil {
		return err
	}
	probe, err := files.CreateTemp(f.Dir, files.TempPattern)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", f.Dir, errors.Unwrap(err))
	}
	if err := errors.Join(probe.Close(), os.Remove(probe.Name())); err != nil {
		return err
	}
	entries, _ := os.ReadDir(f.Dir) // tidying is not worth failing for
	for _, entry := range entries {
		if unfinished, _ := filepath.Match(files.TempPattern, entry.Name()); !unfinished {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > maxTempFileAge {
			_ = os.Remove(filepath.Join(f.Dir, entry.Name()))
		}
	}
	return nil
}

func (f Folder) file(device string) string { return files.SafeName(device) + f.Extension }

// Path returns the path of a device's file, which is always in the folder.
func (f Folder) Path(device string) string { return filepath.Join(f.Dir, f.file(device)) }
