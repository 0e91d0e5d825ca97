package files

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Every private file and folder is created here. Private means for the owner alone: mode
// 0600 or 0700, and on Windows, which ignores modes, an access list to the same effect.
// What exists already keeps its permissions.

// maxTempAttempts is how many random names are tried.
const maxTempAttempts = 100

// OpenPrivate is os.OpenFile for a file that is private if the call creates it.
func OpenPrivate(path string, flag int) (*os.File, error) { return openPrivate(path, flag) }

// MkdirPrivate creates a private folder, and those above it, unless they exist.
func MkdirPrivate(dir string) error { return mkdirAllPrivate(dir) }

// CreateTemp is os.CreateTemp for a private file.
func CreateTemp(dir, pattern string) (file *os.File, err error) {
	_, err = withNewName(dir, pattern, func(path string) (err error) {
		file, err = openPrivate(path, os.O_RDWR|os.O_CREATE|os.O_EXCL)
		return err
	})
	return file, err
}

// MkdirTemp is os.MkdirTemp for a private folder.
func MkdirTemp(dir, pattern string) (string, error) { return withNewName(dir, pattern, mkdirPrivate) }

// CreateScratch returns a private temporary file that is gone once it is closed, even by a kill.
func CreateScratch() (*os.File, error) {
	file, err := CreateTemp("", "teltool-*")
	if err != nil {
		return nil, err
	}
	return removeOnClose(file)
}

// withNewName calls create with paths in dir until one is free. A random number replaces
// the pattern's "*", or else follows the pattern.
func withNewName(dir, pattern string, create func(path string) error) (path string, err error) {
	if dir == "" {
		dir = os.TempDir()
	}
	if !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator) // filepath.Join would misread "link/.."
	}
	prefix, suffix, _ := strings.Cut(pattern, "*")
	for range maxTempAttempts {
		path = dir + prefix + strconv.FormatUint(uint64(rand.Uint32()), 10) + suffix
		if err = create(path); err == nil {
			return path, nil
		} else if !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return "", err
}
