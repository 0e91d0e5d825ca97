package runner

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/files"
)

const (
	// earlierDir holds a folder for each device, with the logs that newer ones have replaced.
	earlierDir = "earlier"
	// maxEarlier is how many logs of a device are kept there, and as many recordings.
	maxEarlier = 30
	// maxClaims bounds the tries to take a log's place while other runs do the same.
	maxClaims = 8
	// stampLayout names an earlier log by its last write. It sorts by time, and is valid on Windows.
	stampLayout = "2006-01-02T15-04-05.000Z"
)

// A logFile is DIR/NAME.EXTENSION. It takes the place of an earlier one only once there is
// something to write, and never opens a file that it has not created, which might be a FIFO,
// a link, or the log of a run that is still going.
//
// It keeps its error for Close: a full disk must not stop a change half way.
type logFile struct {
	dir, name, extension string
	// hasHeader says that a first line alone is nothing to write.
	hasHeader bool

	mu     sync.Mutex
	file   *os.File // nil until it has its place
	header []byte
	err    error
}

// reserve creates the file if its place is free.
func (f *logFile) reserve() (err error) {
	if f.file, err = createNew(f.path()); !errors.Is(err, fs.ErrExist) {
		return err
	}
	if info, statErr := os.Lstat(f.path()); statErr == nil && info.IsDir() {
		return &fs.PathError{Op: "open", Path: f.path(), Err: errors.New("is a directory")}
	}
	return nil
}

func (f *logFile) path() string { return filepath.Join(f.dir, f.name+f.extension) }

func createNew(path string) (*os.File, error) {
	return files.OpenPrivate(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
}

func (f *logFile) Write(p []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	data := p
	if f.file == nil && f.err == nil {
		data = slices.Concat(f.header, p)
		if _, events, _ := bytes.Cut(data, []byte("\n")); len(data) == 0 || f.hasHeader && len(events) == 0 {
			f.header = data
			return len(p), nil
		}
		f.file, f.err = f.claim()
	}
	if f.err == nil {
		_, f.err = f.file.Write(data)
	}
	return len(p), nil
}

// claim moves the earlier log aside. If it cannot, as on Windows while another run has
// that open, this log goes among the earlier ones instead.
func (f *logFile) claim() (*os.File, error) {
	earlier := filepath.Join(f.dir, earlierDir, f.name)
	if err := files.MkdirPrivate(earlier); err != nil {
		return nil, err
	}
	defer f.prune(earlier)
	for range maxClaims {
		if err := f.moveAside(earlier); err != nil && !errors.Is(err, fs.ErrNotExist) {
			break
		}
		if file, err := createNew(f.path()); !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
	return f.createEarlier(earlier, time.Now())
}

func (f *logFile) moveAside(earlier string) error {
	info, err := os.Lstat(f.path())
	if err != nil {
		return err
	}
	place, err := f.createEarlier(earlier, info.ModTime())
	if err != nil {
		return err
	}
	if err = cmp.Or(place.Close(), files.Rename(f.path(), place.Name())); err != nil {
		_ = os.Remove(place.Name()) // It is empty.
	}
	return err
}

// createEarlier returns a file whose name no other run can choose.
func (f *logFile) createEarlier(earlier string, written time.Time) (*os.File, error) {
	return files.CreateTemp(earlier, written.UTC().Format(stampLayout)+"-*"+f.extension)
}

// prune removes the oldest logs beyond maxEarlier. It leaves files of other names alone.
func (f *logFile) prune(earlier string) {
	entries, _ := os.ReadDir(earlier) // What cannot be removed now, a later run will try again.
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		name := entry.Name()
		_, notStamp := time.Parse(stampLayout, name[:min(len(name), len(stampLayout))])
		return notStamp != nil || !strings.HasSuffix(name, f.extension)
	})
	for _, entry := range entries[:max(0, len(entries)-maxEarlier)] {
		_ = os.Remove(filepath.Join(earlier, entry.Name()))
	}
}

func (f *logFile) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file == nil {
		return f.err
	}
	return cmp.Or(f.err, f.file.Close())
}
