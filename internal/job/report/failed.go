package report

import (
	"os"
	"slices"

	"github.com/teltool/teltool/internal/files"
)

// FailedList is the report that names the devices whose job remains to be done:
// those that failed, and those that were skipped.
type FailedList struct {
	path  string
	names []string
}

// NewFailedList starts the list for a run on the named devices. Until Finish the file
// is marked as unfinished, so that a killed run leaves no list that looks complete.
func NewFailedList(path string, devices []string) (*FailedList, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return &FailedList{path: path}, nil // A pipe cannot take back what it was given.
	}
	return &FailedList{path: path}, files.WriteAtomic(path, files.UnfinishedList+"\n"+files.FormatNames(devices))
}

// Report notes the device unless it succeeded.
func (l *FailedList) Report(r *Result) error {
	if r.Status == Failed || r.Status == Skipped {
		l.names = append(l.names, r.Name)
	}
	return nil
}

// Finish writes the list, which may be empty.
func (l *FailedList) Finish(*Summary) error {
	slices.Sort(l.names)
	return files.WriteAtomic(l.path, files.FormatNames(l.names))
}
